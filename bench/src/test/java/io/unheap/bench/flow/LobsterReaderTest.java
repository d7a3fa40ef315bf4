package io.unheap.bench.flow;

import static io.unheap.bench.flow.Saved.gzip;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LobsterReaderTest {
    private static final String PLAIN = "34200.25,1,11,1200,1234500,1\n34201.5,4,11,7,1234500,-1\n34202,7,0,0,-1,-1\n";
    private static final String HEADER = "Time,Event Type,Order ID,Size,Price,Direction\n";
    private static final List<Event> EVENTS = List.of(
            new Event(34_200_250_000_000L, 1, 11, 1200, 1_234_500, true),
            new Event(34_201_500_000_000L, 4, 11, 7, 1_234_500, false),
            new Event(34_202_000_000_000L, 7, 0, 0, -1, false));

    private final Saved saved;

    LobsterReaderTest(@TempDir Path folder) {
        saved = new Saved(folder.resolve("flow.csv"));
    }

    static List<String> savedForms() {
        return List.of(
                PLAIN,
                PLAIN.strip(),
                PLAIN.replace("\n", "\r\n"),
                PLAIN.replace("\n", "\r"),
                PLAIN.replace("\n", "\n\n ,,,\n"),
                PLAIN.replace("\n", ",NSDQ\n"),
                PLAIN.replace("\n", ",\"a, \"\"b\"\"\",,\n"),
                PLAIN.replace(",", " , "),
                PLAIN.replace(',', '\t'),
                PLAIN.replace(',', ';'),
                PLAIN.replace(',', ';').replace('.', ',').replace("1200", "1.200"),
                PLAIN.replaceAll("[^,\n]+", "\"$0\""),
                PLAIN.replace("1234500", "\"1,234,500\"").replace("1200", "\"1,200\""),
                PLAIN.replace("1234500", "1.234500e+06").replace("1200", "1200.0"),
                HEADER + PLAIN,
                HEADER + PLAIN.replaceFirst("\n", "\n" + HEADER),
                "0,1,2,3,4,5\n" + PLAIN,
                "sep=,\n\"Order flow, 21 June 2012\n\n" + HEADER + PLAIN,
                ",time,type,id,price,size,side\n" + PLAIN.replaceAll("(.*),(.*),(.*),(.*)", "9,$1,$3,$2,$4"));
    }

    @ParameterizedTest
    @MethodSource("savedForms")
    void aFileAsPeopleSaveItGivesTheSameEvents(String text) throws IOException {
        assertThat(saved.read(text.getBytes(UTF_8))).isEqualTo(EVENTS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void theEncodingIsFoundWithOrWithoutAMarkOrGzip(Charset charset) throws IOException {
        for (String text : List.of(PLAIN, "\uFEFF" + PLAIN)) {
            assertThat(saved.read(text.getBytes(charset))).isEqualTo(EVENTS);
            assertThat(saved.read(gzip(text.getBytes(charset)))).isEqualTo(EVENTS);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                1.5,1,2,3,4                      | expected 6 columns
                1.5,1,2,3,4,11.5,1,2,3,4,1       | expected 6 columns
                `#VALUE!,1,2,3,4,1`                | time '#VALUE!' is not a number
                1.5,8,2,3,4,1                    | event type '8' is not from 1 to 7
                1.5,1,,3,4,1                     | order id is empty
                1.5,1,1.61136E+07,3,4,1          | order id '1.61136E+07' may have been rounded
                1.5,1,9223372036854775808,3,4,1  | order id '9223372036854775808' does not fit
                1.5,1,2,0,4,1                    | size '0' is not from 1
                1.5,2,2,-3,4,1                   | size '-3' is not from 0
                1.5,1,2,1.000,4,1                | size '1.000' could have thousands or decimals
                1.5,1,2,3,585.33,1               | price (dollars x 10,000) '585.33' is not a whole number
                1.5,1,2,3,-1,1                   | price '-1' of a new order is not positive
                1.5,1,2,3,4,0                    | side '0' is neither
                1.5,1,2,3,4,1,"open              | a quoted cell is not closed
                """)
    void aBadRowGetsItsLineAndCauseEvenIfItIsTheFirst(String row, String cause) {
        saved.assertRefused((row + "\n" + PLAIN).getBytes(UTF_8), "line 1: " + cause);
        saved.assertRefused((HEADER + PLAIN + "\n" + row).replace("\n", "\r\n").getBytes(UTF_8), "line 6: " + cause);
    }

    @Test
    void aLineMayHave64KiBAndNoMore() throws IOException {
        String row = "1,5,0,1,1,1,";
        String longest = row + "x".repeat(Lines.MAX_BYTES - row.length());

        assertThat(saved.read((PLAIN + longest + "\r\n").getBytes(UTF_8))).hasSize(4);
        saved.assertRefused((PLAIN + longest + "x").getBytes(UTF_8), "line 4: the line is longer than 64 KiB");
    }

    @Test
    void whatIsNoFlowAtAllIsNamed() throws IOException {
        byte[] packed = gzip(PLAIN.getBytes(UTF_8));

        saved.assertRefused(new byte[0], "holds no events");
        saved.assertRefused("\nDear diary\nhello\n".getBytes(UTF_8), "line 2: 'Dear diary' is not an event");
        saved.assertRefused(new byte[] {'P', 'K', 3, 4, 0}, "zip archive");
        saved.assertRefused(Arrays.copyOf(packed, packed.length - 12), "cut short");
    }
}
