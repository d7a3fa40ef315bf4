package io.unheap.bench.flow;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;

/**
 * Splits lines into trimmed cells with Commons CSV. The parser is handed one line at a time, so line numbers and the
 * limit on a line's length stay those of {@link Lines}, and a stray quote cannot swallow the rows after it.
 */
final class Cells {
    private static final char NO_BREAK_SPACE = '\u00A0';
    private static final Pattern SPACES = Pattern.compile(" {2,}");
    private static final Pattern OTHER_DELIMITERS = Pattern.compile("[;\t|]");

    private final char delimiter;
    private final OneLine input = new OneLine();
    private final Iterator<CSVRecord> records;

    Cells(char delimiter) {
        this.delimiter = delimiter;
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .get();
        try {
            records = format.parse(input).iterator();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the delimiter that parts a line cleanly, or else finds the most numbers, or else the most cells. */
    static char likeliestDelimiter(String line) {
        char likeliest = Stream.of(',', ';', '\t', '|')
                .filter(delimiter -> line.indexOf(delimiter) >= 0)
                .max(Comparator.<Character, Boolean>comparing(delimiter -> partsCleanly(line, delimiter))
                        .thenComparingLong(delimiter -> numbers(roughly(line, delimiter)))
                        .thenComparingInt(delimiter -> roughly(line, delimiter).size()))
                .orElse(',');
        // Titles have spaces and numbers too, so spaces count only if they part a whole row.
        boolean spaced = roughly(line, likeliest).size() == 1 && isRow(roughly(line, ' '));
        return spaced ? ' ' : likeliest;
    }

    /** Commas that mark thousands find many numbers too, but leave quotes or the true delimiter inside the cells. */
    private static boolean partsCleanly(String line, char delimiter) {
        try {
            List<String> cells = filled(new Cells(delimiter).split(line));
            return numbers(cells) >= Field.ALL.size() - 2
                    && cells.stream().limit(Field.ALL.size()).noneMatch(OTHER_DELIMITERS.asPredicate());
        } catch (BadRowException badQuotes) {
            return false;
        }
    }

    private static boolean isRow(List<String> cells) {
        return numbers(cells) >= Field.ALL.size() - 1
                && cells.size() >= Field.ALL.size()
                && (cells.contains("1") || cells.contains("-1"));
    }

    static long numbers(List<String> cells) {
        return cells.stream().filter(Numbers::looksNumeric).count();
    }

    /** Tells whether a cell holds nothing. R writes that as NA. */
    static boolean isEmpty(String cell) {
        return cell.isEmpty() || cell.equals("NA");
    }

    static List<String> filled(List<String> cells) {
        return cells.stream().filter(cell -> !isEmpty(cell)).toList();
    }

    /** As {@link #split}, but ignores quotes that are out of place, as they may be in a title. */
    static List<String> roughly(String line, char delimiter) {
        try {
            return new Cells(delimiter).split(line);
        } catch (BadRowException badQuotes) {
            return new Cells(delimiter).split(line.replace("\"", ""));
        }
    }

    /** Returns the cells, without the empty ones at the end. Once this has thrown, it must not be called again. */
    List<String> split(String line) {
        input.set(delimiter == ' ' ? SPACES.matcher(line.strip()).replaceAll(" ") : line);
        String[] cells;
        try {
            cells = records.next().values();
        } catch (UncheckedIOException e) {
            throw new BadRowException("a quoted cell is not closed, or has text after its closing quote");
        }
        int count = 0;
        for (int i = 0; i < cells.length; i++) {
            cells[i] = cells[i].replace(NO_BREAK_SPACE, ' ').strip();
            count = cells[i].isEmpty() ? count : i + 1;
        }
        return Arrays.asList(count == cells.length ? cells : Arrays.copyOf(cells, count));
    }

    /** A line and its terminator. The parser reads past them only from inside a quoted cell, and finds the end. */
    private static final class OneLine extends Reader {
        private String text = "";
        private int position;

        void set(String line) {
            text = line + '\n';
            position = 0;
        }

        @Override
        public int read(char[] into, int offset, int length) {
            if (position == text.length()) {
                return -1;
            }
            int count = Math.min(length, text.length() - position);
            text.getChars(position, position + count, into, offset);
            position += count;
            return count;
        }

        @Override
        public void close() {}
    }
}
