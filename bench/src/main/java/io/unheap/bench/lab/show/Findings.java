package io.unheap.bench.lab.show;

import io.unheap.bench.report.Section;
import java.util.List;
import java.util.Map;

/**
 * What a command makes of its results, beyond the figures.
 *
 * @param json more members for the JSON object
 * @param text what the terminal shows after the tables
 * @param sections what the report shows before the usual charts
 * @param usualFigures whether those tables and charts, which any results give, are shown at all
 */
public record Findings(Map<String, Object> json, String text, List<Section> sections, boolean usualFigures) {
    public static final Findings NONE = new Findings(Map.of(), "", List.of(), true);
}
