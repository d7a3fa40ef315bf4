package io.unheap.bench.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.bench.report.Chart.Axis;
import io.unheap.bench.report.Chart.Form;
import io.unheap.bench.report.Chart.Point;
import io.unheap.bench.report.Chart.Series;
import io.unheap.bench.report.Chart.Unit;
import io.unheap.reclaim.Scheme;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    private static final String MARKUP = "</script><b>a&b</b>.csv";
    private static final String AS_TEXT = "&lt;/script&gt;&lt;b&gt;a&amp;b&lt;/b&gt;.csv";
    private static final String EPOCH_COLOUR = "#E69F00";

    private static Report report() {
        List<Series> series = new ArrayList<>();
        for (Scheme scheme : Scheme.values()) {
            int n = series.size();
            series.add(new Series(scheme.id(), scheme.id(), List.of(new Point(n, 1000.0 * (n + 1), 300, scheme.id()))));
        }
        series.add(new Series(MARKUP, null, List.of(new Point(7, 500, 0, MARKUP))));
        List<Chart> charts = new ArrayList<>();
        Axis places = Axis.categories("across", IntStream.range(0, 8).boxed().toList());
        for (Form form : List.of(Form.LINES, Form.CURVES, Form.POINTS, Form.BARS)) {
            // The order of the series changes from chart to chart, and their colours must not.
            Collections.rotate(series, 1);
            Axis y = form == Form.CURVES ? Axis.logarithmic("upward", Unit.BYTES) : Axis.linear("upward");
            charts.add(new Chart(form, "Title", MARKUP, places, y, List.copyOf(series)));
        }
        Series tile = new Series("epoch", "epoch", List.of(new Point(1, 0, 0, "winner")));
        charts.add(new Chart(
                Form.TILES, "Title", MARKUP, places, Axis.categories("upward", List.of("row")), List.of(tile)));
        return new Report(
                MARKUP,
                new Provenance("./unheap replay " + MARKUP, "a machine", 2, "a JVM", "today"),
                List.of(MARKUP),
                List.of(new Section(MARKUP, List.of(MARKUP), List.of(List.of(MARKUP), List.of(MARKUP)), charts)));
    }

    private static List<String> all(String regex, String text) {
        return Pattern.compile(regex, Pattern.DOTALL)
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .toList();
    }

    /** The screenshot stays in {@code target}, to be looked at. */
    @Test
    void aBrowserDrawsEveryChartOfflineAndShowsMarkupAsText(@TempDir Path scratch)
            throws IOException, InterruptedException {
        Path page = Files.writeString(scratch.resolve("report.html"), report().html());
        Path screenshot = Files.createDirectories(Path.of("target")).resolve("report-test.png");
        Files.deleteIfExists(screenshot);

        String dom = Chromium.render(page, screenshot, scratch);

        String body = dom.substring(dom.indexOf("<body"), dom.indexOf("<script id=\"charts\""));
        assertThat(body)
                .contains("<h1>" + AS_TEXT, "./unheap replay " + AS_TEXT, "a machine", "a JVM")
                .doesNotContain("<b>", "NaN");
        List<String> figures = all("<figure.*?</figure>", body);
        assertThat(figures)
                .hasSize(Form.values().length)
                .allSatisfy(figure -> assertThat(figure)
                        .contains(
                                "<svg",
                                ">upward<",
                                ">" + AS_TEXT + "<",
                                "fill=\"" + EPOCH_COLOUR + "\"",
                                "Save as SVG"));
        for (String figure : figures.subList(0, 3)) {
            assertThat(figure).contains(">across<");
            assertThat(figure)
                    .as("the legend's epoch")
                    .containsPattern("fill=\"" + EPOCH_COLOUR + "\"[^>]*></path><text[^>]*>epoch<");
            List<String> errorBars = all("stroke=\"#\\w+\" stroke-width=\"1.25\"", figure);
            assertThat(errorBars)
                    .as("an error bar in each scheme's colour")
                    .hasSize(Scheme.values().length)
                    .doesNotHaveDuplicates();
        }
        assertThat(figures.getLast()).contains(">winner<");
        assertThat(screenshot).isNotEmptyFile();
    }

    @Test
    void thePageRefersToNothingOutsideItself() {
        String html = report().html();

        assertThat(html.replaceAll("(?s)<script>.*?</script>", "")).doesNotContain("src=", "href=", "url(", "@import");
        assertThat(html)
                .contains("default-src 'none'", "Apache Software Foundation")
                .doesNotContain(MARKUP);
    }

    @Test
    void csvKeepsFormulasAsTextAndNumbersAsNumbers() {
        assertThat(Documents.csv(List.of(List.of("=1+1", "@a", "a,\"b\"", -5, "-5"))))
                .isEqualTo("'=1+1,'@a,\"a,\"\"b\"\"\",-5,'-5\r\n");
    }

    @Test
    void writingThroughALinkKeepsTheLink(@TempDir Path scratch) throws IOException {
        Path file = scratch.resolve("new").resolve("file");
        Documents.write(file, "first");
        Path link = Files.createSymbolicLink(scratch.resolve("link"), file);

        Documents.write(link, "second");

        assertThat(link).isSymbolicLink();
        assertThat(file).hasContent("second");
    }
}
