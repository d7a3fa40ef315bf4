package io.unheap.bench.flow;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The other file of a LOBSTER download, which is easily given by mistake. Its rows hold an ask price, an ask size, a
 * bid price and a bid size for each level.
 */
final class OrderBookFile {
    private static final int CELLS_IN_A_LEVEL = 4;
    /** The price of an ask level that does not exist. A bid has its negative. */
    private static final double NO_PRICE = 9_999_999_999.0;

    private static final Pattern NAME = Pattern.compile("(?i)order[-_ ]?book");

    private OrderBookFile() {}

    static boolean hasRow(List<String> row) {
        List<String> cells = Cells.filled(row);
        int index = cells.size() % CELLS_IN_A_LEVEL;
        if (index > 1 || cells.size() < CELLS_IN_A_LEVEL) {
            return false;
        }
        try {
            return areLevels(cells.stream()
                    .skip(index)
                    .mapToDouble(cell -> Numbers.decimal("level", cell).doubleValue())
                    .toArray());
        } catch (BadRowException notNumbers) {
            return false;
        }
    }

    private static boolean areLevels(double[] values) {
        for (int at = 0; at < values.length; at += CELLS_IN_A_LEVEL) {
            boolean outwards = at == 0 || (values[at] >= values[0] && values[at + 2] <= values[2]);
            if (!outwards || !isQuote(values[at], values[at + 1]) || !isQuote(values[at + 2], values[at + 3])) {
                return false;
            }
        }
        double ask = values[0];
        double bid = values[2];
        // An event has a time and an id in these places, and they are seldom so close.
        return ask == NO_PRICE || bid == -NO_PRICE || (bid <= ask && bid > ask * 0.8);
    }

    private static boolean isQuote(double price, double size) {
        return Math.abs(price) == NO_PRICE ? size == 0 : price > 0 && size >= 1;
    }

    /** Says what to give instead of the file called {@code name}. {@code file} is where it is, unless in an archive. */
    static String advice(String name, @Nullable Path file) {
        String advice = "it is an order-book file, which holds price levels and no events; give the message file";
        String message = NAME.matcher(name).replaceAll("message");
        if (message.equals(name)) {
            return advice + " of the same download, which has 'message' in its name";
        }
        String plain = message.replaceFirst("\\.(gz|zip)$", "");
        Stream<Path> siblings = file == null
                ? Stream.empty()
                : Stream.of(message, plain, plain + ".gz", plain + ".zip").map(file::resolveSibling);
        return siblings.filter(Files::exists)
                .findFirst()
                .map(beside -> advice + " beside it, " + beside)
                .orElse(advice + " of the same download, " + plain);
    }
}
