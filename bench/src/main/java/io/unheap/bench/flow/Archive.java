package io.unheap.bench.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** A zip archive with one message file among its entries. Nothing is unpacked to disk. */
final class Archive implements Closeable {
    /** An archive with entries, and an empty one. */
    static final Set<String> MAGIC = Set.of("504b0304", "504b0506");

    private static final Pattern CLUTTER =
            Pattern.compile("(?is)(.*/)?(__MACOSX/.*|\\.[^/]*|[^/]*read[-_ ]?me[^/]*)|.*/");
    private static final Pattern MESSAGE_FILE = Pattern.compile("(?is).*message[^/]*\\.csv(\\.gz)?");
    private static final List<String> PARTS_OF_WORKBOOKS = List.of("[Content_Types].xml", "META-INF/manifest.xml");
    private static final int NAMES_SHOWN = 5;

    private final ZipFile zip;

    Archive(Path file) throws IOException {
        try {
            // Names that are not marked as UTF-8 may be in any code page, and this one rejects no byte.
            zip = new ZipFile(file.toFile(), ISO_8859_1);
        } catch (IOException e) {
            throw new IOException("the zip archive " + causeOf(e), e);
        }
    }

    /** The JDK tells these cases apart only in its messages. */
    private static String causeOf(IOException e) {
        String message = String.valueOf(e.getMessage());
        if (message.contains("encrypted")) {
            return "is encrypted; unpack it with its password, and give the message file";
        }
        if (message.contains("compression method")) {
            return "uses a compression method other than deflate; unpack it, and give the message file";
        }
        return "is cut short or damaged; download or copy it again";
    }

    /** Returns the message file. If only one entry could be it, returns that, so that reading it says what is wrong. */
    ZipEntry messageFile() throws IOException {
        if (PARTS_OF_WORKBOOKS.stream().anyMatch(part -> zip.getEntry(part) != null)) {
            throw new IOException("it is a spreadsheet's workbook; save the sheet as CSV");
        }
        List<? extends ZipEntry> files = zip.stream()
                .filter(entry -> !CLUTTER.matcher(entry.getName()).matches())
                .toList();
        List<ZipEntry> found = new ArrayList<>();
        for (ZipEntry entry : files) {
            if (holdsMessages(entry)) {
                found.add(entry);
            }
        }
        if (found.size() > 1) {
            throw new IOException("the zip archive holds " + found.size() + " message files (" + names(found)
                    + "); unpack it, and give one of them");
        }
        if (found.isEmpty() && files.size() != 1) {
            throw new IOException("the zip archive holds no message file"
                    + (zip.size() == 0 ? "" : ", only " + names(zip.stream().toList())));
        }
        return found.isEmpty() ? files.getFirst() : found.getFirst();
    }

    private boolean holdsMessages(ZipEntry entry) {
        boolean named = MESSAGE_FILE.matcher(entry.getName()).matches();
        try (InputStream in = open(entry)) {
            Rows rows = new Rows(new Lines(in));
            return rows.findFirst() ? rows.areEvents() || (named && !rows.areOrderBook()) : named;
        } catch (IOException | BadRowException notText) {
            return named;
        }
    }

    private static String names(List<? extends ZipEntry> entries) {
        return entries.stream().limit(NAMES_SHOWN).map(ZipEntry::getName).collect(joining(", "))
                + (entries.size() > NAMES_SHOWN ? ", ..." : "");
    }

    /** Returns an entry's bytes, and checks them at their end, which {@link ZipFile} does not do. */
    InputStream open(ZipEntry entry) throws IOException {
        return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = super.read(into, offset, length);
                if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
                    throw new ZipException("its checksum is wrong");
                }
                return count;
            }
        };
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
