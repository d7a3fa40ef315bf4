package io.unheap.bench.lab;

import io.unheap.bench.report.Section;
import java.util.List;
import java.util.Map;

/**
 * What a command makes of its results, beyond the figures.
 *
 * @param json more members for the JSON object
 * @param text what the terminal shows after the tables
 * @param sections what the report shows before the usual charts
 */
public record Findings(Map<String, Object> json, String text, List<Section> sections) {
    static final Findings NONE = new Findings(Map.of(), "", List.of());
}
