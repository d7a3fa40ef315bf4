package io.unheap.bench.flow;

import static io.unheap.bench.flow.Saved.gzip;
import static io.unheap.bench.flow.Saved.zip;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.bench.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What LOBSTER's downloads hold: a zip of a message file, an order-book file and a read-me. */
class DownloadsTest {
    private static final String MESSAGE_FILE = "XYZ_2012-06-21_34200000_57600000_message_1.csv";
    private static final String BOOK_FILE = "XYZ_2012-06-21_34200000_57600000_orderbook_1.csv";
    private static final String MESSAGES = "34200.25,1,11,100,1234500,1\n";
    private static final String BOOK = "1234600,200,1234500,100\n";
    private static final List<Event> EVENTS = List.of(new Event(34_200_250_000_000L, 1, 11, 100, 1_234_500, true));
    private static final String DIRECTORY_ENTRY = "PK\1\2";

    private final Path folder;
    private final Saved saved;

    DownloadsTest(@TempDir Path folder) {
        this.folder = folder;
        saved = new Saved(folder.resolve("download.zip"));
    }

    @Test
    void theOneMessageFileOfAZipIsRead() throws IOException {
        byte[] download = zip(
                "d/",
                "",
                "d/" + BOOK_FILE,
                BOOK,
                "d/LOBSTER_ReadMe.txt",
                "For example:\n" + MESSAGES,
                "__MACOSX/d/._" + MESSAGE_FILE,
                new byte[] {0, 5, 22, 7},
                "d/" + MESSAGE_FILE,
                MESSAGES);

        assertThat(saved.read(download)).isEqualTo(EVENTS);
        assertThat(saved.read(zip("a.csv", BOOK, "notes", "hello", "b.gz", gzip(MESSAGES.getBytes(UTF_8)))))
                .isEqualTo(EVENTS);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aZipMayComeThroughAPipe() throws Exception {
        Path pipe = folder.resolve("pipe");
        assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor())
                .isZero();
        FutureTask<Path> writer = new FutureTask<>(() -> Files.write(pipe, zip(MESSAGE_FILE, MESSAGES)));
        Thread.ofPlatform().daemon().start(writer);
        List<Event> events = new ArrayList<>();

        LobsterReader.read(pipe, events::add);

        writer.get();
        assertThat(events).isEqualTo(EVENTS);
    }

    @Test
    void aZipWithNoneOrSeveralSaysWhatItHolds() throws IOException {
        saved.assertRefused(zip(), "holds no message file");
        saved.assertRefused(zip("a.txt", "hello", "b.txt", "hello"), "holds no message file", "a.txt, b.txt");
        saved.assertRefused(zip(BOOK_FILE, BOOK, "readme.txt", ""), "order-book file", MESSAGE_FILE);
        saved.assertRefused(zip("a.csv", MESSAGES, "b.csv", MESSAGES), "2 message files", "a.csv, b.csv");
        saved.assertRefused(zip("a.csv", MESSAGES, "b.csv", "x" + MESSAGES), "2 message files");
        saved.assertRefused(zip("[Content_Types].xml", "", "xl/workbook.xml", ""), "workbook", "CSV");
    }

    @Test
    void aBadRowInAZipGetsItsEntryAndLine() throws IOException {
        saved.assertRefused(zip(BOOK_FILE, BOOK, MESSAGE_FILE, "x" + MESSAGES), MESSAGE_FILE + ": line 1: time");
    }

    @Test
    void aZipThatCannotBeOpenedSaysWhy() throws IOException {
        byte[] whole = zip(MESSAGE_FILE, MESSAGES);
        int entry = new String(whole, ISO_8859_1).indexOf(DIRECTORY_ENTRY);

        saved.assertRefused(Arrays.copyOf(whole, whole.length - 30), "cut short");
        saved.assertRefused(flipped(whole, entry + 8), "encrypted");
        saved.assertRefused(flipped(whole, entry + 10), "compression method");
        saved.assertRefused(flipped(whole, entry + 16), "checksum");
    }

    private static byte[] flipped(byte[] bytes, int at) {
        byte[] copy = bytes.clone();
        copy[at] ^= 1;
        return copy;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                BOOK,
                "9999999999,0,1234500,100,9999999999,0,-9999999999,0\n",
                "1234600,2,1234500,18,1234700,1,1234400,150\n", // its first six cells would make an event
                ",ask_price,ask_size,bid_price,bid_size\n0,123.46,200,123.45,100\n",
                ",0,1,2,3\n0," + BOOK,
            })
    void anOrderBookFilePointsToItsMessageFile(String book) throws IOException {
        new Saved(folder.resolve("flow.csv")).assertRefused(book, "order-book file", "message file");
        new Saved(folder.resolve(BOOK_FILE)).assertRefused(book, "order-book file", MESSAGE_FILE);

        Path beside = Files.writeString(folder.resolve(MESSAGE_FILE + ".gz"), "");
        Invocation.of("replay", folder.resolve(BOOK_FILE).toString()).assertBadInput(beside.toString());
    }
}
