package io.unheap.bench.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unheap.bench.cli.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random flows in random dress. A failure prints its seed and its text; -Dunheap.seeds=N tries more. */
class ReaderPropertiesTest {
    private static final int SEEDS = Integer.getInteger("unheap.seeds", 200);
    private static final long SECOND = 1_000_000_000;

    private final Saved saved;

    private interface Property {
        void check(Random random, List<Event> events, Dress dress) throws IOException;
    }

    ReaderPropertiesTest(@TempDir Path folder) {
        saved = new Saved(folder.resolve("flow"));
    }

    private static void forEachSeed(Property property) {
        Random seeds = new Random(1);
        for (int i = 0; i < SEEDS; i++) {
            long seed = seeds.nextLong();
            Random random = new Random(seed);
            List<Event> events = flow(random);
            Dress dress = new Dress(random, events);
            try {
                property.check(random, events, dress);
            } catch (AssertionError | IOException | RuntimeException e) {
                throw new AssertionError("seed " + seed + ": " + e + "\n" + dress, e);
            }
        }
    }

    /** A third of the flows start just before midnight. */
    private static List<Event> flow(Random random) {
        List<Event> events = new ArrayList<>();
        long time = random.nextInt(3) == 0 ? 86_395 * SECOND : random.nextLong(86_000 * SECOND);
        for (int left = random.nextInt(2, 14); left > 0; left--) {
            int type = random.nextBoolean() ? Event.NEW_ORDER : random.nextInt(1, 8);
            long id = random.nextLong(1L << random.nextInt(20, 63));
            long price = 100L * random.nextInt(1000, 90_000);
            events.add(
                    type == Event.HALT
                            ? new Event(time, type, 0, 0, -1, false)
                            : new Event(time, type, id, random.nextInt(1, 5000), price, random.nextBoolean()));
            time += random.nextLong(2 * SECOND);
        }
        return events;
    }

    @Test
    void everyDressGivesTheSameEvents() {
        forEachSeed(
                (random, events, dress) -> assertThat(saved.read(dress.bytes())).isEqualTo(events));
    }

    @Test
    void aDamagedCellGetsItsLineAndCause() {
        forEachSeed((random, events, dress) -> {
            int field = random.nextInt(Dress.FIELDS.size());
            String junk = List.of("#REF!", "12x", "1..2", "--1").get(random.nextInt(4));
            // The first row shows where the columns are, and a halt's price of -1 would pass for its damaged side.
            int row = random.nextInt(events.getFirst().type() == Event.HALT ? 1 : 0, events.size());
            int line = dress.damage(row, field, junk);

            saved.assertRefused(dress.bytes(), "line " + line + ": " + Dress.FIELDS.get(field), "'" + junk + "'");
        });
    }

    @Test
    void aLostCellIsRefused() {
        forEachSeed((random, events, dress) -> {
            int row = random.nextInt(events.size());
            int line = dress.damage(row, random.nextInt(Dress.FIELDS.size()), "");

            // A hole in the first row may pass for an empty column, until the second row fills it.
            assertThatThrownBy(() -> saved.read(dress.bytes()))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageFindingMatch("line " + line + ": " + (row == 0 ? "|empty in the first row" : ""));
        });
    }

    @Test
    void aDamagedArchiveIsRefusedOrReadRightly() {
        forEachSeed((random, events, dress) -> {
            try {
                assertThat(saved.read(damaged(random, dress.packed()))).isEqualTo(events);
            } catch (BadInputException e) {
                assertNamesACause(e);
            }
        });
    }

    /** Plain text has no checksum, so a changed digit is another flow. But one byte spoils one row at most. */
    @Test
    void aDamagedByteOfTextIsRefusedOrSpoilsOneRow() {
        forEachSeed((random, events, dress) -> {
            byte[] bytes = dress.plain();
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            try {
                List<Event> lost = timeless(events);
                timeless(saved.read(bytes)).forEach(lost::remove);
                assertThat(lost).hasSizeLessThan(2);
            } catch (BadInputException e) {
                assertNamesACause(e);
            }
        });
    }

    private static List<Event> timeless(List<Event> events) {
        List<Event> copies = new ArrayList<>();
        events.forEach(e -> copies.add(new Event(0, e.type(), e.id(), e.size(), e.price(), e.buy())));
        return copies;
    }

    private static byte[] damaged(Random random, byte[] bytes) {
        int at = random.nextInt(bytes.length);
        bytes[at] ^= (byte) (1 << random.nextInt(Byte.SIZE));
        return random.nextInt(4) == 0 ? Arrays.copyOf(bytes, at) : bytes;
    }

    private void assertNamesACause(BadInputException e) {
        assertThat(e.getMessage())
                .startsWith(saved.file() + ": ")
                .doesNotEndWith(": null")
                .doesNotContain("Exception");
    }
}
