package io.unheap.bench.flow;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** One way, drawn at random, of saving a flow that the reader must accept. */
final class Dress {
    static final List<String> FIELDS = List.of("time", "event type", "order id", "size", "price", "side");

    private static final int EMPTY = -1;
    private static final int INDEX = -2;
    private static final int NOTE = -3;
    private static final LocalDateTime MIDNIGHT = LocalDateTime.of(2012, 6, 30, 0, 0);
    private static final List<List<String>> NAMES = List.of(
            List.of("Time (sec)", "ts", "timestamp", "DateTime"),
            List.of("Event Type", "type", "msgType"),
            List.of("Order ID", "order_id", "oid"),
            List.of("Size", "qty", "order_size"),
            List.of("Price", "px", "LIMIT PRICE"),
            List.of("Direction", "side", "dir"));
    private static final List<String> TIMES = List.of(
            "",
            "",
            "HH:mm:ss.SSSSSSSSS",
            "h:mm:ss.SSSSSSSSS a",
            "uuuu-MM-dd HH:mm:ss.SSSSSSSSS",
            "uuuu-MM-dd'T'HH:mm:ss.SSSSSSSSS'-04:00'",
            "M/d/uuuu H:mm:ss.SSSSSSSSS",
            "dd/MM/uu HH:mm:ss.SSSSSSSSS",
            "d-MMM-uuuu HH:mm:ss.SSSSSSSSS");

    private enum Heading {
        NONE,
        NUMBERED,
        UNKNOWN,
        HALF_KNOWN,
        KNOWN
    }

    private final Random random;
    private final List<Integer> columns = new ArrayList<>(List.of(0, 1, 2, 3, 4, 5));
    private final Heading heading;
    private final String delimiter;
    private final String times;
    private final String wholes;
    private final boolean decimalComma;
    private final boolean quoted;
    private final String padding;
    private final List<String> lines = new ArrayList<>();
    private final List<Integer> rowLines = new ArrayList<>();
    private final List<List<String>> rows = new ArrayList<>();

    Dress(Random random, List<Event> events) {
        this.random = random;
        heading = any(List.of(Heading.values()));
        delimiter = any(List.of(",", ",", ";", "\t", "|"));
        times = any(TIMES);
        wholes = any(List.of("%d", "%d", "%d.0", "%,d"));
        decimalComma = random.nextInt(4) == 0;
        quoted = random.nextInt(4) == 0;
        padding = any(List.of("", "", " "));
        chooseColumns();
        if (random.nextInt(4) == 0) {
            lines.add("Order flow, \"as saved");
        }
        if (heading != Heading.NONE) {
            lines.add(join(cells(this::name)));
        }
        for (Event event : events) {
            if (random.nextInt(10) == 0) {
                lines.add(delimiter.repeat(random.nextInt(7)) + " ");
            }
            List<String> row = cells(column -> cell(event, column));
            rows.add(row);
            rowLines.add(lines.size());
            lines.add(join(row));
        }
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private void chooseColumns() {
        if (heading == Heading.KNOWN) {
            Collections.shuffle(columns, random);
        }
        if (random.nextBoolean()) {
            columns.addFirst(INDEX);
        }
        if (random.nextBoolean()) {
            columns.add(NOTE);
        }
        while (random.nextInt(3) == 0) {
            columns.add(random.nextInt(columns.size() + 1), EMPTY);
        }
    }

    private List<String> cells(IntFunction<String> cell) {
        return columns.stream().map(cell::apply).collect(Collectors.toCollection(ArrayList::new));
    }

    private String name(int column) {
        if (column < 0) {
            return column == NOTE ? "venue" : "";
        }
        boolean known = heading == Heading.KNOWN || (heading == Heading.HALF_KNOWN && random.nextBoolean());
        return known ? any(NAMES.get(column)) : heading == Heading.NUMBERED ? "" + column : "V" + (column + 1);
    }

    private String cell(Event event, int column) {
        return switch (column) {
            case EMPTY -> "";
            case INDEX -> "" + rows.size();
            case NOTE -> any(List.of("NSDQ", "null", "", "a, \"b\"; c"));
            case 0 -> localised(time(event.time()));
            case 1 -> "" + event.type();
            case 2 -> whole(event.id());
            case 3 -> whole(event.size());
            case 4 -> whole(event.price());
            default -> event.buy() ? "1" : "-1";
        };
    }

    private String time(long nanos) {
        return times.isEmpty()
                ? BigDecimal.valueOf(nanos, 9).toPlainString()
                : DateTimeFormatter.ofPattern(times, Locale.US).format(MIDNIGHT.plusNanos(nanos));
    }

    private String whole(long value) {
        return localised(String.format(Locale.US, wholes, value));
    }

    private String localised(String text) {
        return decimalComma ? text.replace(',', '_').replace('.', ',').replace('_', '.') : text;
    }

    private String join(List<String> cells) {
        return cells.stream()
                .map(cell -> quoted || cell.contains(delimiter) || cell.contains("\"")
                        ? '"' + cell.replace("\"", "\"\"") + '"'
                        : cell)
                .collect(Collectors.joining(delimiter + padding));
    }

    /** Puts other text in one field of a row, and returns the number of its line. */
    int damage(int row, int field, String text) {
        rows.get(row).set(columns.indexOf(field), text);
        lines.set(rowLines.get(row), join(rows.get(row)));
        return rowLines.get(row) + 1;
    }

    /** Returns the text in some encoding, with some line ending. */
    byte[] plain() {
        String ending = any(List.of("\n", "\r\n", "\r"));
        String text = any(List.of("", "\uFEFF")) + String.join(ending, lines) + any(List.of("", ending));
        return text.getBytes(Charset.forName(any(List.of("UTF-8", "UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"))));
    }

    byte[] packed() throws IOException {
        return random.nextBoolean() ? Saved.gzip(plain()) : Saved.zip("readme.txt", "Hello", "flow.csv", plain());
    }

    byte[] bytes() throws IOException {
        return random.nextBoolean() ? plain() : packed();
    }

    @Override
    public String toString() {
        return String.join("\n", lines);
    }
}
