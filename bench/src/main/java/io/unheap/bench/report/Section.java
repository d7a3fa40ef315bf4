package io.unheap.bench.report;

import java.util.List;

/**
 * One part of a report: prose, then a table, then charts. Any of them may be empty.
 *
 * @param table rows of cells, the headings first
 */
public record Section(String heading, List<String> paragraphs, List<List<String>> table, List<Chart> charts) {
    public Section {
        charts = charts.stream().filter(Chart::hasPoints).toList();
    }

    public static Section ofCharts(String heading, String paragraph, List<Chart> charts) {
        return new Section(heading, List.of(paragraph), List.of(), charts);
    }

    public static Section ofTable(String heading, List<String> paragraphs, List<List<String>> table) {
        return new Section(heading, paragraphs, table, List.of());
    }

    boolean isEmpty() {
        return table.size() <= 1 && charts.isEmpty();
    }
}
