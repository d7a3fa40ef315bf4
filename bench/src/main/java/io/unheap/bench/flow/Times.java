package io.unheap.bench.flow;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns the times of one file, row after row, into nanoseconds after the first row's midnight, on the first row's
 * clock. A time is a number of seconds, a clock time, a date, or a date and a clock time.
 */
final class Times {
    private static final long SECOND = 1_000_000_000;
    private static final long MINUTE = 60 * SECOND;
    private static final long HOUR = 60 * MINUTE;
    private static final long DAY = 24 * HOUR;
    private static final int NANO_DIGITS = 9;
    private static final int SECOND_DIGITS = 5;
    private static final long MAX_DAYS = 100_000;
    private static final long NOT_PLAIN = -1;

    private static final Pattern DATE = Pattern.compile("(?i)" + Dates.SHAPE);
    private static final Pattern CLOCK = Pattern.compile("(?ix)"
            + "(?: (?<date>(?-x:" + Dates.SHAPE + ")) (?:,?\\h+|[-T_D]) | (?<days>\\d{1,5}) (?:\\hdays?,?\\h|D) )?"
            + "(?<hour>\\d{1,2}) (?: : | (?<=T\\d\\d) ) (?<minute>\\d\\d)"
            + "(?: (?: : | (?<=T\\d{4}) ) (?<second>\\d\\d) )? (?: [.,] (?<fraction>\\d+) )?"
            + "(?: \\h* (?<half>[ap]) \\.?m\\.? )?"
            + "(?: \\h* (?:UTC|GMT)? (?<offset>Z|[-+]\\d\\d(?::?\\d\\d)?) )?"
            + "(?: \\h+ (?:UTC|[a-z]{1,4}T|\\w+/[\\w/]+) | \\[[\\w/+-]+\\] )?");

    private final boolean dotIsDecimal;
    private final Matcher clock = CLOCK.matcher("");
    private final Dates dates = new Dates();
    private @Nullable ZoneOffset firstOffset;
    private long previous;
    private long turns;

    /** Between commas, 100.250 has three decimals. Elsewhere its dot is taken to mark thousands. */
    Times(char delimiter) {
        dotIsDecimal = delimiter == ',';
    }

    static boolean looksLikeOne(String text) {
        return Numbers.looksNumeric(text)
                || DATE.matcher(text).matches()
                || CLOCK.matcher(text).matches();
    }

    static boolean hasDate(String text) {
        Matcher clock = CLOCK.matcher(text);
        return DATE.matcher(text).matches() || (clock.matches() && clock.group("date") != null);
    }

    long nanos(String text) {
        long plain = plainSeconds(text);
        if (plain != NOT_PLAIN) {
            return plain;
        }
        if (clock.reset(text).matches()) {
            return clockTime(text);
        }
        // Eight digits are a number of seconds, though they could be a date.
        if (!text.chars().allMatch(Character::isDigit) && DATE.matcher(text).matches()) {
            return midnight(dates.days(text, text), text);
        }
        if (!text.isEmpty() && !Numbers.looksNumeric(text)) {
            throw new BadRowException("time", text, "is not a number of seconds, a clock time or a date");
        }
        BigDecimal seconds = Numbers.decimal("time", text);
        if (seconds.signum() < 0) {
            throw new BadRowException("time", text, "is negative");
        }
        return Math.round(seconds.doubleValue() * SECOND);
    }

    /** Reads LOBSTER's own form, 34200.004241176, which nearly every row has, without a pattern or a BigDecimal. */
    private long plainSeconds(String text) {
        int dot = text.indexOf('.');
        int decimals = text.length() - dot - 1;
        boolean mayMarkThousands = !dotIsDecimal && dot <= 3 && decimals == 3;
        if (dot < 1 || dot > SECOND_DIGITS || decimals > NANO_DIGITS || mayMarkThousands) {
            return NOT_PLAIN;
        }
        long nanos = 0;
        for (int i = 0; i <= dot + NANO_DIGITS; i++) {
            char c = i < text.length() ? text.charAt(i) : '0';
            if (c >= '0' && c <= '9') {
                nanos = 10 * nanos + (c - '0');
            } else if (i != dot) {
                return NOT_PLAIN;
            }
        }
        return nanos;
    }

    private long clockTime(String text) {
        String date = clock.group("date");
        boolean undated = date == null && clock.group("days") == null;
        // Excel shows a time that has a fraction as 30:00.0, and saves what it shows.
        boolean hourless = clock.group("second") == null && clock.group("fraction") != null;
        if (hourless && (!undated || number("hour") > 59 || number("minute") > 59)) {
            throw notATimeOfDay(text);
        }
        long time = hourless ? number("hour") * MINUTE + number("minute") * SECOND + fraction() : timeOfDay(text);
        time -= shift(text);
        if (!undated) {
            return midnight(date == null ? number("days") : dates.days(date, text), text) + time;
        }
        // A clock that goes back by more than half a turn has gone round.
        long turn = hourless ? HOUR : DAY;
        if (previous - time > turn / 2) {
            turns += turn;
        }
        previous = time;
        return turns + time;
    }

    private long timeOfDay(String text) {
        long hour = number("hour");
        long minute = number("minute");
        long second = number("second");
        String half = clock.group("half");
        if (minute > 59 || second > (minute == 59 ? 60 : 59) || (half != null && hour > 12)) {
            throw notATimeOfDay(text);
        }
        if (half != null) {
            hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
        }
        long time = hour * HOUR + minute * MINUTE + second * SECOND + fraction();
        if (hour > 23 && time != DAY) {
            throw notATimeOfDay(text);
        }
        return time;
    }

    private static BadRowException notATimeOfDay(String text) {
        return new BadRowException("time", text, "is not a time of day");
    }

    private long number(String group) {
        String digits = clock.group(group);
        return digits == null ? 0 : Long.parseLong(digits);
    }

    private long fraction() {
        String digits = clock.group("fraction");
        return digits == null ? 0 : Long.parseLong(digits + "0".repeat(NANO_DIGITS), 0, NANO_DIGITS, 10);
    }

    /** Returns how far this row's clock is ahead of the first row's. */
    private long shift(String text) {
        String written = clock.group("offset");
        if (written == null) {
            return 0;
        }
        try {
            ZoneOffset offset = ZoneOffset.of(written.replace('z', 'Z'));
            if (firstOffset == null) {
                firstOffset = offset;
            }
            return (offset.getTotalSeconds() - firstOffset.getTotalSeconds()) * SECOND;
        } catch (DateTimeException e) {
            throw new BadRowException("time", text, "has no valid offset from UTC");
        }
    }

    private static long midnight(long days, String text) {
        if (Math.abs(days) > MAX_DAYS) {
            throw new BadRowException("time", text, "is too far from the first row's date");
        }
        return days * DAY;
    }
}
