package io.unheap.bench.flow;

import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Numbers as programs and spreadsheets write them. A spelling with two readings is refused, never guessed. */
final class Numbers {
    private static final int MAX_LENGTH = 64;
    private static final int MAX_WHOLE_DIGITS = 19;
    private static final Pattern NUMBER =
            Pattern.compile("[-+\u2212]?[.,]?\\d[\\d.,'\u2019\\h]*(?:[eE][-+]?\\d{1,3})?");
    private static final Pattern GROUPED =
            Pattern.compile("[-+]?[1-9]\\d{0,2}([.,'\u2019\\h])\\d{3}(?:\\1\\d{3})*(?:(?!\\1)[.,]\\d*)?");
    private static final Pattern ONE_GROUP_OR_THREE_DECIMALS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern ROUND_NUMBER = Pattern.compile("[1-9](?:[.,]\\d?[1-9])?e\\+\\d\\d");
    private static final Pattern FRACTION_OF_A_CLOCK = Pattern.compile(":\\d\\d([.,])\\d");
    private static final Pattern FRACTION_OF_OTHER_LENGTH = Pattern.compile(".*[.,](?:\\d{1,2}|\\d{4,})");

    private Numbers() {}

    static boolean looksNumeric(String text) {
        return text.length() <= MAX_LENGTH && NUMBER.matcher(text).matches();
    }

    /** Returns a whole number. {@code time} is the row's time, whose decimal mark tells what 1,000 or 1.000 means. */
    static long whole(String column, String text, String time) {
        try {
            return Long.parseLong(text);
        } catch (NumberFormatException notPlain) {
            return formattedWhole(column, text, time);
        }
    }

    private static long formattedWhole(String column, String text, String time) {
        if (ONE_GROUP_OR_THREE_DECIMALS.matcher(text).matches() && !marksThousands(text, time)) {
            throw new BadRowException(column, text, "could have thousands or decimals; save it as plain digits");
        }
        BigDecimal number = decimal(column, text);
        int digits = number.precision() - number.scale();
        // R writes 100000 as 1e+05 because that is shorter, and loses nothing by it.
        boolean exact = text.length() < digits && ROUND_NUMBER.matcher(text).matches();
        if (number.scale() < 0 && digits <= MAX_WHOLE_DIGITS && !exact) {
            throw new BadRowException(column, text, "may have been rounded; save it as plain digits");
        }
        if (number.stripTrailingZeros().scale() > 0) {
            throw new BadRowException(column, text, "is not a whole number");
        }
        if (number.toBigInteger().bitLength() >= Long.SIZE) {
            throw new BadRowException(column, text, "does not fit in 64 bits");
        }
        return number.longValue();
    }

    private static boolean marksThousands(String text, String time) {
        if (!looksNumeric(time)) {
            var fraction = FRACTION_OF_A_CLOCK.matcher(time);
            return fraction.find() && !text.contains(fraction.group(1));
        }
        int timesMark = Math.max(time.lastIndexOf('.'), time.lastIndexOf(','));
        boolean certainlyDecimal = timesMark >= 0
                && (timesMark > "999".length()
                        || FRACTION_OF_OTHER_LENGTH.matcher(time).matches());
        return certainlyDecimal && text.indexOf(time.charAt(timesMark)) < 0;
    }

    static BigDecimal decimal(String column, String text) {
        if (text.isEmpty()) {
            throw new BadRowException(column + " is empty");
        }
        if (!looksNumeric(text)) {
            throw new BadRowException(column, text, "is not a number");
        }
        String plain = text.replace('\u2212', '-');
        var grouped = GROUPED.matcher(plain);
        if (grouped.matches()) {
            plain = plain.replace(grouped.group(1), "");
        }
        try {
            return new BigDecimal(plain.replace(',', '.'));
        } catch (NumberFormatException e) {
            throw new BadRowException(column, text, "is not a number");
        }
    }
}
