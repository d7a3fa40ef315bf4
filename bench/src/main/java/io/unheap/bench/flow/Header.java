package io.unheap.bench.flow;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A line above the events, and which fields it names in which columns. */
final class Header {
    static final Header NONE = new Header(0, List.of());

    private static final Pattern INDEX_NAME = Pattern.compile("(?i)|#|x|(unnamed|index|idx|level_|row|\\.\\.\\.).*");
    private static final int NAMES_THAT_MAKE_A_HEADER = 3;
    private static final int NARROWEST_TABLE = 4;

    private final long line;
    private final List<String> cells;
    private final boolean numbered;
    private final List<List<Field>> fields;
    private final Map<Field, List<Integer>> columns = new EnumMap<>(Field.class);

    Header(long line, List<String> cells) {
        this.line = line;
        this.cells = cells;
        numbered = isNumbered(cells);
        fields = cells.stream().map(Field::namedBy).toList();
        for (Field field : Field.ALL) {
            List<Integer> naming = IntStream.range(0, cells.size())
                    .filter(column -> fields.get(column).equals(List.of(field)))
                    .boxed()
                    .toList();
            int least = naming.stream()
                    .mapToInt(column -> field.doubt(cells.get(column)))
                    .min()
                    .orElse(Field.UNKNOWN);
            columns.put(
                    field,
                    naming.stream()
                            .filter(column -> field.doubt(cells.get(column)) == least)
                            .toList());
        }
    }

    /** Tells whether cells are what pandas writes above unnamed columns: 0, 1, 2 and so on, some renamed or added. */
    static boolean isNumbered(List<String> cells) {
        List<String> names = Cells.filled(cells).stream()
                .dropWhile(cell -> INDEX_NAME.matcher(cell).matches())
                .toList();
        List<String> numbers = names.stream().filter(Numbers::looksNumeric).toList();
        return countUp(names, NARROWEST_TABLE) || countUp(numbers, Field.ALL.size());
    }

    private static boolean countUp(List<String> names, int fewest) {
        return names.size() >= fewest
                && IntStream.range(0, Math.min(names.size(), Field.ALL.size()))
                        .allMatch(place -> names.get(place).matches(place + "([.,]0+)?")
                                || !Field.namedBy(names.get(place)).isEmpty());
    }

    /** Tells a header from a title, or from a line such as {@code Ticker,AAPL,Date,2012-06-21,Levels,50}. */
    boolean headsColumns() {
        boolean wide = cells.size() >= Field.ALL.size()
                || (known() > 1 && cells.getFirst().isEmpty());
        return known() >= NAMES_THAT_MAKE_A_HEADER
                || numbered
                || (wide && cells.stream().noneMatch(Times::looksLikeOne));
    }

    /** Returns this header over rows that start with an index, for which R's {@code write.table} leaves no cell. */
    Header shifted() {
        List<String> shifted = new ArrayList<>(cells);
        shifted.addFirst("");
        return new Header(line, shifted);
    }

    /** Tells whether the header's names, known or not, may stand for another order than LOBSTER's. */
    boolean mayReorder() {
        return !cells.isEmpty() && !numbered;
    }

    int width() {
        return cells.size();
    }

    String name(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    /** Returns the columns that have the surest name for a field. */
    List<Integer> columnsOf(Field field) {
        return columns.getOrDefault(field, List.of());
    }

    /** Tells whether a column's name is that of some other field, or of the index. */
    boolean contradicts(int column, Field field) {
        return isKnown(column) ? !fields.get(column).contains(field) : numbered && callsIndex(column);
    }

    boolean isKnown(int column) {
        return column < fields.size() && !fields.get(column).isEmpty();
    }

    boolean callsIndex(int column) {
        return column < cells.size() && INDEX_NAME.matcher(cells.get(column)).matches();
    }

    List<Field> unnamed() {
        return Field.ALL.stream().filter(field -> columnsOf(field).isEmpty()).toList();
    }

    int known() {
        return Field.ALL.size() - unnamed().size();
    }

    /** Returns the error for a header that leaves the columns in doubt. {@code evidence} is against LOBSTER's order. */
    BadRowException inDoubt(String evidence) {
        for (Field field : Field.ALL) {
            if (field != Field.TIME && columnsOf(field).size() > 1) {
                return refusal("the header names " + field + " twice, in columns "
                        + (columnsOf(field).get(0) + 1) + " and "
                        + (columnsOf(field).get(1) + 1));
            }
        }
        String missing = known() == 0
                ? "any known column"
                : unnamed().stream().map(Field::toString).collect(joining(" or "));
        return refusal("the header does not name " + missing + ", and " + evidence);
    }

    BadRowException refusal(String cause) {
        return new BadRowException(
                line,
                cause + "; name one column each of "
                        + Field.ALL.stream().map(Field::toString).collect(joining(", ")));
    }
}
