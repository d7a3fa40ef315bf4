package io.unheap.bench.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In a row's pattern, T, E, I, Q, P and S stand for the six fields, and N for the row's number. */
class ColumnsTest {
    private static final List<Event> EVENTS = List.of(
            new Event(34_200_500_000_000L, 1, 11, 100, 5_850_000, true),
            new Event(34_201_500_000_000L, 1, 12, 30, 5_860_000, false),
            new Event(34_202_500_000_000L, 4, 11, 7, 5_850_000, true));

    private final Saved saved;

    ColumnsTest(@TempDir Path folder) {
        saved = new Saved(folder.resolve("flow.csv"));
    }

    private static String text(String header, String pattern) {
        StringBuilder text = new StringBuilder(header.replace("\\n", "\n") + "\n");
        for (Event event : EVENTS) {
            text.append(pattern.replace("T", "" + event.time() / 1e9)
                            .replace("E", "" + event.type())
                            .replace("I", "" + event.id())
                            .replace("Q", "" + event.size())
                            .replace("P", "" + event.price())
                            .replace("S", event.buy() ? "1" : "-1")
                            .replaceAll("N(?!A)", "" + EVENTS.indexOf(event)))
                    .append('\n');
        }
        return text.toString();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ts,type,order_id,price,size,side                  | T,E,I,P,Q,S
            ts,msg_type,oid,limit_price,order_qty,dir         | T,E,I,P,Q,S
            when,type,order_id,price,size,side                | T,E,I,P,Q,S
            when,what,which,size,price,way                    | T,E,I,Q,P,S
            Zeit,Art,Nummer,Menge,Preis,Seite                 | T,E,I,Q,P,S
            time,type,id,size,price,side,price                | T,E,I,Q,P,S,585.5
            ts,kind,oid,sz,px,dir,type                        | T,E,I,Q,P,S,label
            id,time,type,order_id,price,size,side             | N,T,E,I,P,Q,S
            date,time,type,id,price,size,side                 | 2012-06-21,T,E,I,P,Q,S
            time,type,id,price,size,side\\ns,,,usd,lots,sign  | T,E,I,P,Q,S
            Ticker,AAPL,Date,2012-06-21,Levels,50             | T,E,I,Q,P,S
            Price,in dollars x 10000                          | T,E,I,Q,P,S
            ,0,1,2,3,4,5                                      | N,T,E,I,Q,P,S
            ,0,1,2,size,price,5                               | N,T,E,I,Q,P,S
            ,0,1,notes,2,3,4,5                                | N,T,E,,I,Q,P,S
            ,0.0,1.0,2.0,3.0,4.0,5.0                          | N,T,E,I,Q,P,S
            ,Price data                                       | T,E,I,Q,P,S
            AAPL,Apple,NASDAQ,USD,Eastern time                | T,E,I,Q,P,S
            side,price,size,bid,type,ask,id,time,lots         | S,P,Q,P,E,P,I,T,Q
            ,Unnamed: 0,0,1,2,3,4,5,6                         | N,N,T,E,I,Q,P,S,text
            "","V1","V2","V3","V4","V5","V6"                  | "N",T,E,I,Q,P,S
            "time","type","id","price","size","side"          | "N",T,E,I,P,Q,S
            "time" "type" "id" "price" "size" "side"          | "N" T E I P Q S
            time,type,id,price,size,side                      | T,E,I,P,Q,S,5
            ``                                                | N,T,E,I,Q,P,S
            ``                                                | N,T,E,I,Q,P,S,text
            ``                                                | 2012-06-21,T,E,I,Q,P,S
            ``                                                | ,T,E,I,Q,P,S
            ``                                                | ,,N,,T,E,,,I,Q,P,,S,,text
            V1,V2,V3,V4,V5,V6,V7                              | T,E,NA,I,Q,P,S
            ,ts,type,,id,price,size,notes,side                | ,T,E,,I,P,Q,,S
            """)
    void columnsAreFoundByNameOrByPlace(String header, String pattern) throws IOException {
        assertThat(saved.read(text(header, pattern))).isEqualTo(EVENTS);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            time,type,id,price,lots,side       | T,E,I,P,Q,S   | line 1: the header does not name size
            a,b,c,price,e,f                    | T,E,I,P,Q,S   | line 1: the header does not name
            ,0,1,2,price,size,5                | N,T,E,I,P,Q,S | line 1: the header does not name
            ,0,1,2,3,4,5                       | N,T,E,I,Q,P,  | line 2: expected 7 columns
            ,,,price,size,                     | T,E,I,P,Q,S   | line 1: the header does not name
            time,type,id,price,price,side      | T,E,I,P,Q,S   | line 1: the header names price twice
            time,type,id,price,size,side,size  | T,E,I,P,Q,S,5 | line 1: the header names size twice
            id,time,type,nr,size,price,side    | N,T,E,I,Q,P,S | line 1: 'id' may number the rows
            Zeit,Art,Nummer,Preis,Menge,Seite  | T,E,I,P,Q,S   | line 1: the header does not name
            time,type,a,b,c,side               | T,E,P,Q,I,S   | line 1: the header does not name
            time,type,id,size,price,side       | T,E,,Q,P,S,S  | line 2: order id is empty
            ``                                 | N,T,E,,Q,P,S  | line 2: order id is empty
            ``                                 | N,T,E,I,x,P,S | line 2: size 'x' is not a number
            """)
    void columnsThatCannotBeToldAreRefused(String header, String pattern, String cause) {
        saved.assertRefused(text(header, pattern), cause);
    }

    @Test
    void idsThatRepeatUnderAnUnknownHeaderAreRefused() {
        StringBuilder text = new StringBuilder("a,b,c,d,e,f\n");
        for (int id = 1; id <= 20; id++) {
            text.append("34200.5,1,100,").append(id).append(",5850000,1\n");
        }
        saved.assertRefused(text.toString(), "line 1: ", "the order ids repeat");
    }

    @Test
    void aPennyStockUnderAnUnknownHeaderIsRead() throws IOException {
        assertThat(saved.read("a,b,c,d,e,f\n34200.5,1,1,90000,2100,1\n34200.5,1,2,5000,2200,-1\n"))
                .extracting(Event::price)
                .containsExactly(2100L, 2200L);
    }

    @Test
    void aHoleInTheFirstRowIsNotTakenForAnEmptyColumn() {
        saved.assertRefused("1.5,1,,3,4,1,1\n1.5,1,2,3,4,1,1\n", "line 2: column 3", "empty in the first row");
    }

    @Test
    void aCellTooManyCannotShiftAPrice() {
        saved.assertRefused(
                "time,type,id,side,size,price\n1.5,1,2,1,100,5000\n1.5,1,3,1,1,200,5000\n", "line 3: expected 6");
    }

    @Test
    void aFirstRowThatWasCutShortIsNoTitle() {
        for (String cut : List.of("34200.25", "09:30:00,1", ",34200.25,1")) {
            saved.assertRefused(text(cut, "T,E,I,Q,P,S"), "line 1: expected 6 columns");
        }
    }

    @Test
    void roundNumbersAsRWritesThemAreExact() throws IOException {
        assertThat(saved.read("34200.5,1,1.2e+07,1e+05,6e+06,1"))
                .containsExactly(new Event(34_200_500_000_000L, 1, 12_000_000, 100_000, 6_000_000, true));
        saved.assertRefused("34200.5,1,1.61136e+11,1,1,1", "may have been rounded");
        saved.assertRefused("34200.5,1,1,1,5.9e+06,1", "may have been rounded");
        saved.assertRefused("34200.5,1,2E+07,1,1,1", "may have been rounded");
    }
}
