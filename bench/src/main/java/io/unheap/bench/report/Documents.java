package io.unheap.bench.report;

import io.unheap.bench.cli.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.apache.commons.csv.CSVFormat;

/** Files of results. */
public final class Documents {
    private static final String FORMULA_STARTS = "=+-@\t\r";

    private Documents() {}

    /** Writes a file, and its directory if need be. Whenever the process dies, a plain file is whole: old or new. */
    public static void write(Path file, String text) {
        try {
            Path directory = file.toAbsolutePath().getParent();
            if (directory != null && !Files.isDirectory(directory)) {
                Files.createDirectories(directory);
            }
            if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)
                    && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
                Files.writeString(file, text);
            } else {
                Path draft =
                        file.resolveSibling(".unheap-" + ProcessHandle.current().pid() + ".part");
                Files.move(Files.writeString(draft, text), file, StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException e) {
            throw new BadInputException("cannot write " + file + ": " + e, e);
        }
    }

    /** Returns rows as CSV. A string that a spreadsheet would take for a formula gets an apostrophe in front. */
    public static String csv(List<? extends List<?>> rows) {
        StringBuilder text = new StringBuilder();
        for (List<?> row : rows) {
            text.append(CSVFormat.RFC4180.format(
                            row.stream().map(Documents::inert).toArray()))
                    .append("\r\n");
        }
        return text.toString();
    }

    private static Object inert(Object value) {
        boolean formula =
                value instanceof String text && !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0;
        return formula ? "'" + value : value;
    }
}
