package io.unheap.bench.report;

import com.google.gson.Gson;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** One HTML file that needs no other: the style, the chart library and the data are all inside it. */
public record Report(String title, Provenance origin, List<String> preface, List<Section> sections) {
    private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
    private static final String POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'";

    /** Returns the page. Sections with neither rows nor charts are left out. */
    public String html() {
        StringBuilder page = new StringBuilder("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n")
                .append("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n")
                .append("<meta http-equiv=\"Content-Security-Policy\" content=\"" + POLICY + "\">\n")
                .append(element("title", title))
                .append("<style>" + resource("report.css") + "</style></head>\n<body><header>")
                .append(element("h1", title))
                .append("<dl>")
                .append(element("dt", "Command") + element("dd", origin.command()))
                .append(element("dt", "Machine") + element("dd", origin.machine()))
                .append(element("dt", "JVM") + element("dd", origin.jvm()))
                .append(element("dt", "Started") + element("dd", origin.started()))
                .append("</dl>");
        preface.forEach(paragraph -> page.append(element("p", paragraph)));
        page.append("<noscript>The charts need JavaScript.</noscript></header>\n");
        List<Chart> charts = new ArrayList<>();
        for (Section section : sections) {
            if (!section.isEmpty()) {
                appendSection(page, section, charts);
            }
        }
        // Gson writes '<' as an escape, so no text can end the script element.
        return page.append("<script id=\"charts\" type=\"application/json\">" + new Gson().toJson(charts))
                .append("</script>\n<script>" + resource(ECHARTS))
                .append("</script>\n<script>" + resource("report.js"))
                .append("</script>\n</body></html>\n")
                .toString();
    }

    private static void appendSection(StringBuilder page, Section section, List<Chart> charts) {
        page.append("<section>").append(element("h2", section.heading()));
        section.paragraphs().forEach(paragraph -> page.append(element("p", paragraph)));
        if (!section.table().isEmpty()) {
            page.append("<div class=\"table\"><table>");
            String tag = "th";
            for (List<String> row : section.table()) {
                page.append("<tr>");
                for (String cell : row) {
                    page.append(element(tag, cell));
                }
                page.append("</tr>\n");
                tag = "td";
            }
            page.append("</table></div>");
        }
        page.append("<div class=\"charts\">");
        for (Chart chart : section.charts()) {
            charts.add(chart);
            page.append("<figure id=\"chart-" + charts.size() + "\" class=\""
                    + chart.form().name().toLowerCase(Locale.ROOT) + "\"></figure>");
        }
        page.append("</div></section>\n");
    }

    private static String element(String tag, String text) {
        return "<" + tag + ">" + text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;") + "</" + tag
                + ">";
    }

    private static String resource(String name) {
        try (InputStream in = Report.class.getResourceAsStream(name)) {
            if (in == null) {
                throw new IllegalStateException(name + " is not on the class path");
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
