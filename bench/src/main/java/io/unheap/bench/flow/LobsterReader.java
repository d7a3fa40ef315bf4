package io.unheap.bench.flow;

import io.unheap.bench.cli.BadInputException;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Streams the events of a LOBSTER message file, as LOBSTER writes it or as people save it.
 *
 * <p>Titles and a header may come before the first event. A line there that resembles an event is held to be one, so
 * that a damaged first row is reported, not skipped.
 */
public final class LobsterReader {
    private static final int MAX_HEADINGS = 32;
    private static final int NUMBERS_THAT_MAKE_A_ROW = 3;
    /** What pandas writes above columns that have no names. */
    private static final List<String> NUMBERED_HEADER = List.of("0", "1", "2", "3", "4", "5");

    private final Consumer<Event> sink;
    private final Set<String> headings = new HashSet<>();
    private Columns columns = Columns.LOBSTER;
    private char delimiter;
    private boolean inEvents;
    private String firstHeading = "";

    private LobsterReader(Consumer<Event> sink) {
        this.sink = sink;
    }

    /**
     * Passes each event of a file or a pipe to {@code sink}.
     *
     * @throws BadInputException naming the file, the line and the cause; also if there is no event
     */
    public static void read(Path file, Consumer<Event> sink) {
        if (!Files.exists(file) || Files.isDirectory(file)) {
            throw new BadInputException(file + (Files.exists(file) ? ": is a directory" : ": no such file"));
        }
        // A channel's stream would try to seek, which a pipe refuses.
        try (InputStream in = new FileInputStream(file.toFile())) {
            new LobsterReader(sink).readAll(file, new Lines(in));
        } catch (IOException e) {
            throw new BadInputException(file + ": " + causeOf(e), e);
        }
    }

    private static String causeOf(Exception e) {
        return e instanceof EOFException ? "the gzip data is cut short" : String.valueOf(e.getMessage());
    }

    private void readAll(Path file, Lines lines) {
        try {
            for (String line = lines.next(); line != null; line = lines.next()) {
                if (!isBlank(line) && (inEvents || startsEvents(line, lines.number()))) {
                    readRow(line);
                }
                if (headings.size() > MAX_HEADINGS) {
                    break;
                }
            }
        } catch (BadRowException | IOException e) {
            throw new BadInputException(file + ": line " + lines.number() + ": " + causeOf(e), e);
        }
        if (!inEvents) {
            throw new BadInputException(file + ": " + (headings.isEmpty() ? "holds no events" : firstHeading));
        }
    }

    /** Spreadsheets save an empty row as delimiters. */
    private static boolean isBlank(String line) {
        return line.chars().allMatch(c -> Character.isSpaceChar(c) || ",;|\t\"".indexOf(c) >= 0);
    }

    private boolean startsEvents(String line, long number) {
        delimiter = Cells.likeliestDelimiter(line);
        List<String> cells = Cells.roughly(line, delimiter);
        boolean numbered = cells.size() >= NUMBERED_HEADER.size()
                && cells.subList(0, NUMBERED_HEADER.size()).equals(NUMBERED_HEADER);
        inEvents = !numbered
                && !cells.isEmpty()
                && ((cells.size() > 1 && Numbers.looksNumeric(cells.getFirst()))
                        || Cells.numbers(cells) >= NUMBERS_THAT_MAKE_A_ROW);
        if (!inEvents) {
            if (headings.isEmpty()) {
                firstHeading = "line " + number + ": '" + BadRowException.shorten(line)
                        + "' is not an event (time, event type, order id, size, price, side), and none follows";
            }
            headings.add(line);
            columns = Columns.named(cells).orElse(columns);
        }
        return inEvents;
    }

    private void readRow(String line) {
        // Files that were joined end to end repeat their header.
        if (!headings.contains(line)) {
            sink.accept(columns.read(Cells.split(line, delimiter)));
        }
    }
}
