package io.unheap.bench.flow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unheap.bench.cli.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A file that a test saves and then reads. */
record Saved(Path file) {
    List<Event> read(String text) throws IOException {
        return read(text.getBytes(UTF_8));
    }

    List<Event> read(byte[] bytes) throws IOException {
        List<Event> events = new ArrayList<>();
        LobsterReader.read(Files.write(file, bytes), events::add);
        return events;
    }

    void assertRefused(String text, String... words) {
        assertRefused(text.getBytes(UTF_8), words);
    }

    void assertRefused(byte[] bytes, String... words) {
        assertThatThrownBy(() -> read(bytes))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(file + ": ")
                .hasMessageContainingAll(words);
    }

    static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }

    /** Takes each entry's name and then its content, as text or as bytes. */
    static byte[] zip(Object... entries) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(packed)) {
            for (int i = 0; i < entries.length; i += 2) {
                ZipEntry entry = new ZipEntry((String) entries[i]);
                entry.setTime(1_340_000_000_000L);
                out.putNextEntry(entry);
                out.write(entries[i + 1] instanceof byte[] bytes ? bytes : ((String) entries[i + 1]).getBytes(UTF_8));
            }
        }
        return packed.toByteArray();
    }
}
