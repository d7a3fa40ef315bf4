package io.unheap.bench.flow;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** Splits a line into trimmed cells. A quoted cell ends on its own line, so a stray quote cannot swallow rows. */
final class Cells {
    private static final char NO_BREAK_SPACE = '\u00A0';

    private Cells() {}

    /** Returns the delimiter that finds the most numbers in a line, or failing that the most cells. */
    static char likeliestDelimiter(String line) {
        return Stream.of(',', ';', '\t', '|')
                .max(Comparator.<Character>comparingLong(delimiter -> numbers(roughly(line, delimiter)))
                        .thenComparingInt(delimiter -> roughly(line, delimiter).size()))
                .orElseThrow();
    }

    static long numbers(List<String> cells) {
        return cells.stream().filter(Numbers::looksNumeric).count();
    }

    /** As {@link #split}, but ignores quotes that are out of place, as they may be in a title. */
    static List<String> roughly(String line, char delimiter) {
        try {
            return split(line, delimiter);
        } catch (BadRowException badQuotes) {
            return split(line.replace("\"", ""), delimiter);
        }
    }

    /** Returns the cells, without the empty ones at the end. */
    static List<String> split(String line, char delimiter) {
        List<String> cells = line.indexOf('"') < 0 ? splitPlain(line, delimiter) : splitQuoted(line, delimiter);
        cells.replaceAll(cell -> cell.replace(NO_BREAK_SPACE, ' ').strip());
        while (!cells.isEmpty() && cells.getLast().isEmpty()) {
            cells.removeLast();
        }
        return cells;
    }

    private static List<String> splitPlain(String line, char delimiter) {
        List<String> cells = new ArrayList<>();
        int start = 0;
        for (int end = line.indexOf(delimiter); end >= 0; end = line.indexOf(delimiter, start)) {
            cells.add(line.substring(start, end));
            start = end + 1;
        }
        cells.add(line.substring(start));
        return cells;
    }

    private static List<String> splitQuoted(String line, char delimiter) {
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .get();
        try (CSVParser parser = CSVParser.parse(line, format)) {
            return new ArrayList<>(parser.getRecords().getFirst().toList());
        } catch (IOException | UncheckedIOException e) {
            throw new BadRowException("a quoted cell is not closed, or has text after its closing quote");
        }
    }
}
