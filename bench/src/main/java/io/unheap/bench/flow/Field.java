package io.unheap.bench.flow;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The six fields of an event, in LOBSTER's order, and the names that headers give them, the surest first. */
enum Field {
    TIME("time", "time|timestamp|seconds.*", "ts|t|secs?|nanos|clock|.*time.*", "date"),
    TYPE("type", "(event|message|order)?type|event", ".*type|kind|action|msg|evt|eventcode"),
    ID("order_id", "orderid", "id|order", "oid|ordid|ref|reference|order(no|num|number|key|ref.*)"),
    SIZE("size", "size|shares|quantity|qty|volume", "sz|vol|amount|.*(size|shares|quantity|qty).*"),
    PRICE("price", "price", "prc|limit|.*px|.*price.*"),
    SIDE("side", "direction|side", "dir|sign|bs|buysell|.*side|.*direction.*");

    static final List<Field> ALL = List.of(values());
    static final int UNKNOWN = Integer.MAX_VALUE;

    private static final Pattern UNITS_AND_PUNCTUATION = Pattern.compile("\\(.*\\)|[^a-z]");
    private static final int LONGEST_NAME = 200;

    private final String label;

    @SuppressWarnings("ImmutableEnumChecker") // an unmodifiable list
    private final List<Pattern> names;

    Field(String label, String... names) {
        this.label = label;
        this.names = Arrays.stream(names).map(Pattern::compile).toList();
    }

    /** Returns how doubtful it is that a heading names this field: 0 for the surest name, up to {@link #UNKNOWN}. */
    int doubt(String heading) {
        if (heading.length() <= LONGEST_NAME) {
            String name = UNITS_AND_PUNCTUATION
                    .matcher(heading.toLowerCase(Locale.ROOT))
                    .replaceAll("");
            for (int doubt = 0; doubt < names.size(); doubt++) {
                if (names.get(doubt).matcher(name).matches()) {
                    return doubt;
                }
            }
        }
        return UNKNOWN;
    }

    /** Returns the field that a heading names most surely, or several if it names them equally, or none. */
    static List<Field> namedBy(String heading) {
        int least = ALL.stream().mapToInt(field -> field.doubt(heading)).min().orElseThrow();
        return ALL.stream()
                .filter(field -> least != UNKNOWN && field.doubt(heading) == least)
                .toList();
    }

    @Override
    public String toString() {
        return label;
    }
}
