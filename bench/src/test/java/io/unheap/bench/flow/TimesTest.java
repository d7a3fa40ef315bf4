package io.unheap.bench.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An ampersand parts the times of successive rows. */
class TimesTest {
    private final Saved saved;

    TimesTest(@TempDir Path folder) {
        saved = new Saved(folder.resolve("flow.csv"));
    }

    private static String rows(String times) {
        return Arrays.stream(times.split(" & ", -1))
                .map(time -> '"' + time + "\",1,11,100,5850000,1\n")
                .collect(Collectors.joining());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            100.250 & 34,200                                          | 100.25 & 34200
            09:30:00.004241176 & 9:31 & 09:32:00,5                    | 34200.004241176 & 34260 & 34320.5
            12:00:01 AM & 9:30:00.5 am & 12:30 PM & 1:00:00 p.m.      | 1 & 34200.5 & 45000 & 46800
            0 days 09:30:00.25 & 1 days 00:00:01 & 1D00:00:02         | 34200.25 & 86401 & 86402
            59:59.5 & 00:00.5                                         | 3599.5 & 3600.5
            23:59:59 & 00:00:01 & 00:00:00                            | 86399 & 86401 & 86400
            23:59:59 & 24:00:00 & 00:00:01                            | 86399 & 86400 & 86401
            00:00:01 & 23:59:59                                       | 1 & 86399
            2012-06-21 09:30:00.004241176 & 2012-06-22                | 34200.004241176 & 86400
            2012-06-21T13:30:00Z & 2012-06-21 09:31:00-04:00          | 48600 & 48660
            2012-11-04 01:59:59-0400 & 2012-11-04 01:00:00-05         | 7199 & 7200
            2012-06-21T09:30-04:00[America/New_York]                  | 34200
            2012/06/21 09:30:00 EDT & 2012.06.21D09:30:01             | 34200 & 34201
            20120621-09:30:00.5 & 20120621T093001Z                    | 34200.5 & 34201
            6/21/2012 9:30 & 6/22/12 9:30:00 AM                       | 34200 & 120600
            21.06.2012 09:30:00,5 & 23.06.2012                        | 34200.5 & 172800
            21-Jun-12 09:30 & June 22, 2012, 9:30 AM                  | 34200 & 120600
            01/02/2012 09:30 & 01/02/2012 09:31                       | 34200 & 34260
            01/02/2012 23:59 & 01/03/2012 00:00                       | 86340 & 86400
            01/02/2012 23:59 & 02/02/2012 00:00 & 05/02/2012 00:00    | 86340 & 86400 & 345600
            01/02/2012 00:00 & 01/13/2012 00:00                       | 0 & 950400
            """)
    void aTimeCountsFromTheFirstRowsMidnight(String times, String seconds) throws IOException {
        assertThat(saved.read(rows(times)))
                .extracting(Event::time)
                .isEqualTo(Arrays.stream(seconds.split(" & ", -1))
                        .map(each -> new BigDecimal(each).movePointRight(9).longValueExact())
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            25:00:00                              | line 1: time '25:00:00' is not a time of day
            09:61:00                              | line 1: time '09:61:00' is not a time of day
            13:00 PM                              | line 1: time '13:00 PM' is not a time of day
            09:30:00+25:00                        | line 1: time '09:30:00+25:00' has no valid offset
            2012-02-30 09:30                      | line 1: time '2012-02-30 09:30' has no valid date
            09:30 & half past nine                | line 2: time 'half past nine' is not a number
            01/02/2012 9:30 & 01/05/2012 9:30     | line 2: time '01/05/2012 9:30' could have the day or the month first
            13/02/2012 9:30 & 02/14/2012 9:30     | line 2: time '02/14/2012 9:30' has no valid date
            2012-06-21 9:30 & 9012-06-21 9:30     | line 2: time '9012-06-21 9:30' is too far
            """)
    void aTimeThatMakesNoSenseIsRefused(String times, String cause) {
        saved.assertRefused(rows(times), cause);
    }

    @Test
    void theDotsOfADateAreNoDecimalMark() throws IOException {
        saved.assertRefused("21.06.2012 09:30:00;1;11;1,000;5850000;1", "could have thousands or decimals");
        assertThat(saved.read("21.06.2012 09:30:00,5;1;11;1.000;5850000;1"))
                .extracting(Event::size)
                .containsExactly(1000L);
    }
}
