package io.unheap.bench.flow;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * A text that has been read as far as its first row.
 *
 * <p>Titles and a header may come before that row. A line there that resembles an event is held to be one, so that a
 * damaged first row is reported, not skipped.
 */
final class Rows {
    private static final int MAX_HEADINGS = 32;
    private static final int NUMBERS_THAT_MAKE_A_ROW = 3;
    private static final Pattern TIME_OF_TRADING = Pattern.compile("\\d{5}\\.\\d+");

    private final Lines lines;
    /** The number of each line above the first row. */
    private final Map<String, Long> headings = new LinkedHashMap<>();

    private String firstLine = "";
    private List<String> firstRow = List.of();
    private char delimiter;

    Rows(Lines lines) {
        this.lines = lines;
    }

    /** Reads up to the first row, and tells whether there is one. */
    boolean findFirst() throws IOException {
        for (String line = lines.next(); line != null; line = lines.next()) {
            if (isBlank(line) || headings.containsKey(line)) {
                continue;
            }
            delimiter = Cells.likeliestDelimiter(line);
            List<String> cells = Cells.roughly(line, delimiter);
            if (resemblesEvent(cells)) {
                firstLine = line;
                firstRow = cells;
                return true;
            }
            headings.put(line, lines.number());
            if (headings.size() > MAX_HEADINGS) {
                break;
            }
        }
        return false;
    }

    /** Spreadsheets save an empty row as delimiters. */
    private static boolean isBlank(String line) {
        for (int i = 0; i < line.length(); i++) {
            if (!Character.isSpaceChar(line.charAt(i)) && ",;|\t\"".indexOf(line.charAt(i)) < 0) {
                return false;
            }
        }
        return true;
    }

    private static boolean resemblesEvent(List<String> cells) {
        List<String> filled = Cells.filled(cells);
        if (filled.isEmpty() || Header.isNumbered(cells)) {
            return false;
        }
        String first = filled.getFirst();
        return Cells.numbers(cells) >= NUMBERS_THAT_MAKE_A_ROW
                || (cells.size() > 1 && Numbers.looksNumeric(cells.getFirst()))
                || TIME_OF_TRADING.matcher(first).matches()
                || (filled.size() > 1
                        && first.contains(":")
                        && Times.looksLikeOne(first)
                        && filled.get(1).matches("[1-7]"));
    }

    /** Says why {@link #findFirst} found no row. */
    String whyNone() {
        return headings.entrySet().stream()
                .findFirst()
                .map(first -> "line " + first.getValue() + ": '" + BadRowException.shorten(first.getKey())
                        + "' is not an event (time, event type, order id, size, price, side), and none follows")
                .orElse("holds no events");
    }

    boolean areOrderBook() {
        return OrderBookFile.hasRow(firstRow) && header().known() < Field.ALL.size();
    }

    /** Tells whether the first row is an event, or a damaged one. */
    boolean areEvents() {
        return !areOrderBook() && Cells.numbers(firstRow) >= Field.ALL.size() - 2;
    }

    /** Passes on the event of the first row, and of each row after it. */
    void readAll(Consumer<Event> sink) throws IOException {
        Header header = header();
        Columns columns = Layouts.choose(header, firstRow, delimiter);
        GuessedColumns guessed = new GuessedColumns(header);
        Cells cells = new Cells(delimiter);
        Times times = new Times(delimiter);
        for (String line = firstLine; line != null; line = lines.next()) {
            // Files that were joined end to end repeat their header.
            if (!isBlank(line) && (headings.isEmpty() || !headings.containsKey(line))) {
                Event event = columns.read(cells.split(line), times);
                guessed.see(event);
                sink.accept(event);
            }
        }
        guessed.settle();
    }

    /** Returns the heading that names the most fields, or the last of those that name equally many. */
    private Header header() {
        Header best = Header.NONE;
        for (Map.Entry<String, Long> heading : headings.entrySet()) {
            String line = heading.getKey();
            Header header = new Header(
                    heading.getValue(), Cells.roughly(line, delimiter == ' ' ? ' ' : Cells.likeliestDelimiter(line)));
            if (header.headsColumns() && header.known() >= best.known()) {
                best = header;
            }
        }
        return best;
    }
}
