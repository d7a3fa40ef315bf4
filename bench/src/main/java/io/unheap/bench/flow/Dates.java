package io.unheap.bench.flow;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Counts the days since a file's first date.
 *
 * <p>01/02/2012 has two readings, and both are kept until a date rules one out. While the date stays the same they
 * agree. When it changes, a reading that makes it the next day wins; if there is none and they differ, the date is
 * refused.
 */
final class Dates {
    /** Matches whatever may be a date. */
    static final String SHAPE = "\\d{1,4}[-/.]\\d{1,2}[-/.]\\d{1,4}|\\d{8}|\\d{1,2}[- ][a-z]{3,9}[- ]\\d{2,4}"
            + "|[a-z]{3,9} \\d{1,2},? \\d{4}";

    private static final Pattern PUNCTUATION = Pattern.compile("[-/., ]+");
    private static final String UNAMBIGUOUS = "[uuuu M d][d MMMM uuuu][d MMM uuuu][MMMM d uuuu][MMM d uuuu]";
    private static final List<DateTimeFormatter> DAY_FIRST = formats("d M uuuu", "d M uu");
    private static final List<DateTimeFormatter> MONTH_FIRST = formats("M d uuuu", "M d uu");

    private record Reading(List<DateTimeFormatter> formats, LocalDate first, long days) {}

    private List<Reading> readings = List.of();
    private String latest = "";

    private static List<DateTimeFormatter> formats(String longYear, String shortYear) {
        return Stream.of(longYear, shortYear, UNAMBIGUOUS, "uuuuMMdd", "d MMM uu")
                .map(pattern -> new DateTimeFormatterBuilder()
                        .parseCaseInsensitive()
                        .appendPattern(pattern)
                        .toFormatter(Locale.US)
                        .withResolverStyle(ResolverStyle.STRICT))
                .toList();
    }

    /** {@code cell} is the whole time, for errors. */
    long days(String date, String cell) {
        if (!date.equals(latest)) {
            readings = latest.isEmpty() ? begin(date) : follow(date, cell);
            latest = date;
            if (readings.isEmpty()) {
                throw new BadRowException("time", cell, "has no valid date");
            }
        }
        return readings.getFirst().days();
    }

    private static List<Reading> begin(String date) {
        return Stream.of(DAY_FIRST, MONTH_FIRST)
                .flatMap(formats -> parse(date, formats).map(first -> new Reading(formats, first, 0)))
                .toList();
    }

    private List<Reading> follow(String date, String cell) {
        List<Reading> valid = new ArrayList<>();
        for (Reading old : readings) {
            parse(date, old.formats())
                    .map(day -> new Reading(old.formats(), old.first(), ChronoUnit.DAYS.between(old.first(), day)))
                    .forEach(valid::add);
        }
        if (valid.stream().mapToLong(Reading::days).distinct().count() > 1) {
            long nextDay = readings.getFirst().days() + 1;
            valid.removeIf(reading -> reading.days() != nextDay);
            if (valid.isEmpty()) {
                throw new BadRowException(
                        "time", cell, "could have the day or the month first; write dates as 2012-06-21");
            }
        }
        return valid;
    }

    /** Returns one date, or none. */
    private static Stream<LocalDate> parse(String date, List<DateTimeFormatter> formats) {
        String spaced = PUNCTUATION.matcher(date).replaceAll(" ");
        return formats.stream().flatMap(format -> parse(spaced, format)).limit(1);
    }

    private static Stream<LocalDate> parse(String date, DateTimeFormatter format) {
        try {
            return Stream.of(LocalDate.parse(date, format));
        } catch (DateTimeParseException notThisFormat) {
            return Stream.empty();
        }
    }
}
