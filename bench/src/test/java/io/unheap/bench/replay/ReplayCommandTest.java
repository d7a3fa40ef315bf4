package io.unheap.bench.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.unheap.bench.Invocation;
import io.unheap.bench.cli.FailureException;
import io.unheap.bench.cli.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayCommandTest {
    @Test
    void jsonHoldsTheBookWithNullForAnEmptySide(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("my flow.csv"), """
            1.0,1,7,100,5000,1
            2.0,1,8,50,5100,1
            3.0,4,7,30,9999,-1
            4.0,3,9,10,5200,-1
            """);

        JsonObject result = Invocation.of("replay", file.toString(), "--scheme=QSBR", "--seconds=0.01", "--json")
                .json()
                .getAsJsonObject();

        assertThat(result.get("events").getAsLong()).isEqualTo(4);
        assertThat(result.getAsJsonArray("runs")).hasSize(1);
        JsonObject run = result.getAsJsonArray("runs").get(0).getAsJsonObject();
        assertThat(run.get("scheme").getAsString()).isEqualTo("qsbr");
        assertThat(run.get("book")).isEqualTo(JsonParser.parseString("""
            {"liveOrders": 2, "unknownOrders": 1, "bidLevels": 2, "askLevels": 0,
             "bidShares": 120, "askShares": 0, "bestBid": 5100, "bestAsk": null}"""));
        assertThat(result.get("crossed").getAsBoolean()).isFalse();
        assertThat(run.getAsJsonObject("serviceTime").keySet()).contains("p50Nanos", "p9999Nanos", "maxNanos");
        JsonObject spread = run.getAsJsonObject("spread");
        assertThat(run.get("eventsPerSecond").getAsLong())
                .isBetween(spread.get("low").getAsLong(), spread.get("high").getAsLong());
    }

    @Test
    void aCrossedBookIsReportedAndTheReferenceRunsStayOutOfRuns(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("shallow.csv"), "1.0,1,7,100,5100,1\n2.0,1,8,50,5000,-1\n");

        Invocation replay =
                Invocation.of("replay", file.toString(), "--scheme=agrona,control", "--seconds=0.01", "--json");

        ReplayResult result = Json.parse(replay.json().toString(), ReplayResult.class);
        assertThat(result.crossed()).isTrue();
        assertThat(result.runs()).isEmpty();
        assertThat(result.all()).extracting(ReplayRun::scheme).containsExactly("agrona", "control");
        assertThat(ReplayText.of(result))
                .contains("The book ends crossed", "no concurrent readers", "p99.99")
                .endsWith("--market");
    }

    @Test
    void theBaselineIsLeftOutWhenItFillsItsBudget() {
        Invocation replay = Invocation.of("replay", "--scheme=none,jdk", "--max-mib=1", "--seconds=0.01");

        assertThat(replay.status()).as(replay.err()).isZero();
        assertThat(replay.out())
                .contains("100,000 events from a synthetic flow", "none is left out: it never frees", "1 MiB")
                .doesNotContain("crossed")
                .containsPattern("(?m)^jdk +\\d");
    }

    @Test
    void badInputIsRefusedBeforeAnyRun(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("bad.csv"), "1.0,1,7,100,5000,1\n2.0,1,8,many,5100,1\n");

        Invocation.of("replay", file.toString(), "--json").assertBadInput("line 2", "size 'many'");
        Invocation.of("replay", folder.resolve("absent.csv").toString()).assertBadInput("absent.csv: no such file");
        Invocation.of("replay", folder.toString()).assertBadInput("is a directory");
        Invocation.of("replay", "--scheme=hazard").assertBadInput("'hazard'", "hazard-pointers", "jdk");
        Invocation.of("replay", "--fence-mode=half").assertBadInput("'half'", "asymmetric, full");
        Invocation.of("replay", "--rate=0").assertBadInput("--rate");
        Invocation.of("replay", "--seconds=NaN").assertBadInput("--seconds");
    }

    @Test
    void runsThatEndWithDifferentBooksFail() {
        ReplayResult result =
                ReplayResult.of("test", true, 1, 1, List.of(run("epoch", 10), run("agrona", 11)), Map.of());

        assertThatThrownBy(result::requireOneBook)
                .isInstanceOf(FailureException.class)
                .hasMessageContainingAll("epoch", "\"bidShares\":10", "agrona", "\"bidShares\":11");
    }

    private static ReplayRun run(String scheme, long bidShares) {
        Book book = new Book(1, 0, 1, 0, bidShares, 0, 5000L, null);
        ReplayRun.Latency times = new ReplayRun.Latency(1, 1, 1, 1, 1, 1, List.of());
        return new ReplayRun(scheme, book, 1, new Spread(1, 1), 1, times, times, 0, 0, 0, 0, 0, 0, 0);
    }
}
