package io.unheap.bench.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A plain ASCII table for a terminal. Labels come first and align left; the figures after them align right. */
public final class Table {
    private static final String GAP = "  ";

    private final int labelColumns;
    private final List<String> headings;
    private final List<List<String>> rows = new ArrayList<>();

    /** Starts a table whose first {@code labelColumns} columns align left. */
    public Table(int labelColumns, String... headings) {
        this(labelColumns, List.of(headings));
    }

    /** Starts a table whose first {@code labelColumns} columns align left. */
    public Table(int labelColumns, List<String> headings) {
        this.labelColumns = labelColumns;
        this.headings = List.copyOf(headings);
    }

    /** Adds a row with one cell for each heading. */
    public Table row(Object... cells) {
        return row(Arrays.stream(cells).map(String::valueOf).toList());
    }

    /** Adds a row with one cell for each heading. */
    public Table row(List<String> cells) {
        if (cells.size() != headings.size()) {
            throw new IllegalArgumentException(cells + " does not fit the headings " + headings);
        }
        rows.add(List.copyOf(cells));
        return this;
    }

    /** Returns the headings, and then the rows. */
    public List<List<String>> cells() {
        List<List<String>> cells = new ArrayList<>(rows);
        cells.addFirst(headings);
        return cells;
    }

    @Override
    public String toString() {
        int[] widths = IntStream.range(0, headings.size()).map(this::width).toArray();
        StringBuilder text = new StringBuilder(line(headings, widths));
        text.append(line(Arrays.stream(widths).mapToObj("-"::repeat).toList(), widths));
        rows.forEach(row -> text.append(line(row, widths)));
        return text.toString();
    }

    private int width(int column) {
        return rows.stream()
                .mapToInt(row -> row.get(column).length())
                .reduce(headings.get(column).length(), Math::max);
    }

    private String line(List<String> cells, int[] widths) {
        StringBuilder line = new StringBuilder();
        for (int column = 0; column < widths.length; column++) {
            String cell = cells.get(column);
            String padding = " ".repeat(widths[column] - cell.length());
            line.append(column < labelColumns ? cell + padding : padding + cell).append(GAP);
        }
        return line.toString().stripTrailing() + "\n";
    }
}
