package io.unheap.bench.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unheap.bench.Invocation;
import io.unheap.bench.cli.DefaultScheme;
import io.unheap.bench.cli.FailureException;
import io.unheap.bench.cli.Json;
import io.unheap.bench.flow.Event;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MarketTest {
    @Test
    void aSmallMarketRunsUnderBothCollectorsAndEndsWithOneBook(@TempDir Path folder) {
        Path report = folder.resolve("report.html");

        Invocation replay = Invocation.of(
                "replay", "--market", "--symbols=5", "--orders=500", "--events=999", "--json", "--report=" + report);

        MarketResult result = Json.parse(replay.json().toString(), MarketResult.class);
        assertThat(result.synthetic()).isTrue();
        assertThat(result.all())
                .extracting(MarketRun::label)
                .containsExactly(DefaultScheme.get().id(), "jdk, g1", "jdk, zgc", "control");
        assertThat(result.runs()).allSatisfy(run -> {
            assertThat(run.book()).isEqualTo(result.runs().getFirst().book());
            assertThat(run.book().liveOrders()).isBetween(450L, 550L);
            assertThat(run.book().unknownOrders()).isZero();
            assertThat(run.longestStallNanos()).isPositive();
            assertThat(run.jvmFlags()).contains("-Xmx128m");
            assertThat(run.peakResidentBytes() != null).isEqualTo(Files.exists(Path.of("/proc/self/status")));
        });
        assertThat(MarketText.of(result)).contains("A synthetic market: 5 symbols", "against jdk, zgc: ");
        assertThat(report).content().contains("<td>jdk, zgc</td>", "Longest stall");
    }

    @Test
    void aMarketThatOutgrowsItsMemoryNamesTheCure() {
        Invocation heap =
                Invocation.of("replay", "--market", "--scheme=jdk", "--orders=600000", "--events=1", "--heap-mib=32");
        Invocation budget = Invocation.of("replay", "--market", "--orders=50000", "--symbols=1", "--max-mib=1");

        assertThat(List.of(heap.status(), budget.status())).containsOnly(1);
        assertThat(heap.err()).contains("filled its heap of 32 MiB; raise --heap-mib");
        assertThat(budget.err()).contains("filled its budget of 1 MiB; raise --max-mib");
    }

    @Test
    void badOptionsAreRefusedBeforeAnyRun() {
        Invocation.of("replay", "--market", "--heap-mib=1048576").assertBadInput("needs 1.13 TiB", "lower --orders");
        Invocation.of("replay", "--market", "--orders=0").assertBadInput("--orders must be from 1");
        Invocation.of("replay", "--market", "--symbols=65537").assertBadInput("--symbols must be from 1 to 65536");
        Invocation.of("replay", "--market", "--events=0").assertBadInput("--events");
        Invocation.of("replay", "--market", "flow.csv").assertBadInput("takes no file");
        Invocation.of("replay", "--market", "--seconds=2").assertBadInput("--seconds does not apply");
        Invocation.of("replay", "--orders=10").assertBadInput("--orders needs --market");
    }

    @Test
    void booksWithTheSameTotalsDifferIfALevelIsElsewhere() {
        List<MarketBook> books = List.of(
                withOneOrder(0, 50, true),
                withOneOrder(1, 50, true),
                withOneOrder(0, 51, true),
                withOneOrder(0, 50, false));

        assertThat(books).doesNotHaveDuplicates().contains(withOneOrder(0, 50, true));
        List<MarketRun> runs = books.stream()
                .map(book -> new MarketRun("jdk", "g1", List.of(), book, 1, new Spread(1, 1), 1, null, 1, 0, 0, 0, 0))
                .toList();
        assertThatThrownBy(new MarketResult("test", true, 2, 1, 1, 1, runs, null)::requireOneBook)
                .isInstanceOf(FailureException.class)
                .hasMessageContaining("the books differ");
    }

    private static MarketBook withOneOrder(int symbol, long price, boolean buy) {
        OrderBook book = new JdkBook(2);
        book.apply(Event.NEW_ORDER, symbol, 7, 100, price, buy);
        return MarketBook.of(book, 2);
    }
}
