package io.unheap.bench.flow;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds a file's columns from its header and its first row.
 *
 * <p>A header that names every field decides. Otherwise the fields must be in LOBSTER's order, perhaps after an index
 * and with empty columns among them, and every name that is known must agree. Of the layouts that remain, the first
 * under which the row is an event is the file's. A layout that is off by a column puts something else where the type
 * and the side belong, and those have few valid values.
 */
final class Layouts {
    /** Each save by pandas may add an index, and a date may have a column of its own. */
    private static final int MAX_LEADING_COLUMNS = 3;

    private static final Pattern ROW_NUMBER = Pattern.compile("\\d+(?:[.,]0)?");
    private static final int FIELDS = Field.ALL.size();

    private final List<String> row;
    private final List<Columns> candidates = new ArrayList<>();

    private Layouts(List<String> row) {
        this.row = row;
    }

    /** If the row is an event under no layout, returns the one that it resembles most, so that its error is apt. */
    static Columns choose(Header header, List<String> row, char delimiter) {
        Layouts layouts = new Layouts(row);
        layouts.addAll(header);
        if (header.known() > 0
                && row.size() > header.width()
                && ROW_NUMBER.matcher(row.getFirst()).matches()) {
            layouts.addAll(header.shifted());
        }
        if (layouts.candidates.isEmpty()) {
            throw header.inDoubt("its other names are not in LOBSTER's order");
        }
        return layouts.candidates.stream()
                .filter(columns -> layouts.reads(columns, delimiter))
                .findFirst()
                .or(() -> layouts.candidates.stream().max(Comparator.comparingInt(columns -> columns.likeness(row))))
                .orElseThrow();
    }

    private boolean reads(Columns columns, char delimiter) {
        try {
            columns.read(row, new Times(delimiter));
            return true;
        } catch (BadRowException notThisLayout) {
            return false;
        }
    }

    private void addAll(Header header) {
        addNamed(header);
        List<Integer> every =
                IntStream.range(0, row.size() + header.width() + FIELDS).boxed().toList();
        // A column with a heading may be a field whose value the first row has lost. One with a known name is.
        List<Integer> headed = every.stream()
                .filter(column ->
                        !Cells.isEmpty(cell(column)) || !header.name(column).isEmpty())
                .toList();
        List<Integer> filled = every.stream()
                .filter(column -> !Cells.isEmpty(cell(column)) || header.isKnown(column))
                .toList();
        for (List<Integer> columns : List.of(every, headed, filled)) {
            for (int skipped = 0; skipped <= MAX_LEADING_COLUMNS && skipped + FIELDS <= columns.size(); skipped++) {
                addInOrder(header, columns, columns.subList(skipped, skipped + FIELDS));
                if (!mayLead(header, columns.get(skipped))) {
                    break;
                }
            }
        }
    }

    private String cell(int column) {
        return column < row.size() ? row.get(column) : "";
    }

    private boolean mayLead(Header header, int column) {
        String cell = cell(column);
        return ROW_NUMBER.matcher(cell).matches() || Times.hasDate(cell) || header.callsIndex(column);
    }

    private void addNamed(Header header) {
        // The time does not change the book, so it alone may be found by elimination, or be the first of two.
        List<Integer> times = header.columnsOf(Field.TIME);
        if (times.isEmpty()) {
            times = IntStream.range(0, header.width())
                    .filter(column -> !header.isKnown(column) && !header.callsIndex(column))
                    .filter(column -> Times.looksLikeOne(cell(column)))
                    .boxed()
                    .toList();
        }
        if (times.isEmpty() || (times.size() > 1 && header.columnsOf(Field.TIME).isEmpty())) {
            return;
        }
        List<Integer> places = new ArrayList<>(List.of(times.getFirst()));
        for (Field field : Field.ALL.subList(1, FIELDS)) {
            if (header.columnsOf(field).size() != 1) {
                return;
            }
            places.add(header.columnsOf(field).getFirst());
        }
        refuseRowNumbersAsIds(header);
        // With the side last, a cell too many pushes something else into its place. Otherwise only counting tells.
        boolean sideIsLast = places.stream().allMatch(place -> place <= places.getLast());
        boolean mustCount =
                !sideIsLast && Cells.numbers(row.subList(Math.min(header.width(), row.size()), row.size())) == 0;
        candidates.add(
                mustCount
                        ? new Columns(places, List.of(), header.width(), 0)
                        : new Columns(places, List.of(), Math.max(header.width(), FIELDS + 1), 1));
    }

    /** A database calls its row numbers "id", and the orders' ids may then be under a name that is not known. */
    private void refuseRowNumbersAsIds(Header header) {
        int afterType = header.columnsOf(Field.TYPE).getFirst() + 1;
        if (header.columnsOf(Field.ID).equals(List.of(0))
                && Field.ID.doubt(header.name(0)) > 0
                && cell(0).matches("[01]")
                && afterType < header.width() - 1
                && !header.isKnown(afterType)
                && Numbers.looksNumeric(cell(afterType))) {
            throw header.refusal("'" + header.name(0) + "' may number the rows, with the orders' ids under '"
                    + BadRowException.shorten(header.name(afterType)) + "'");
        }
    }

    private void addInOrder(Header header, List<Integer> columns, List<Integer> places) {
        int last = places.getLast();
        for (Field field : Field.ALL) {
            int place = places.get(Field.ALL.indexOf(field));
            List<Integer> named = header.columnsOf(field);
            // Text after the side is a label, whatever it is called.
            boolean elsewhere = !named.contains(place)
                    && named.stream().anyMatch(column -> column < last || Numbers.looksNumeric(cell(column)));
            if (elsewhere || header.contradicts(place, field)) {
                return;
            }
        }
        List<Integer> gaps = IntStream.range(0, last)
                .filter(column -> !columns.contains(column))
                .boxed()
                .toList();
        // Newer files have one more column, of text.
        candidates.add(new Columns(places, gaps, Math.max(header.width(), last + 2), 1));
    }
}
