package io.unheap.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import picocli.CommandLine;

/** What one run of the command line did. */
public record Invocation(int status, String out, String err) {
    /** Runs the command line in this JVM. */
    public static Invocation of(String... args) {
        return of(Unheap.commandLine(), args);
    }

    /** Runs any command in this JVM. */
    public static Invocation of(CommandLine command, String... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = command.setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(args);
        return new Invocation(status, out.toString(), err.toString());
    }

    /** Asserts success, and returns stdout, which must hold one JSON value and nothing else. */
    public JsonElement json() {
        assertThat(status).as(err).isZero();
        return JsonParser.parseString(out);
    }

    /** Asserts status 2, an empty stdout, and one line on stderr that holds each of {@code words}. */
    public void assertBadInput(String... words) {
        assertThat(status).as(err).isEqualTo(2);
        assertThat(out).isEmpty();
        assertThat(err).hasLineCount(1).startsWith("unheap: ").contains(words);
    }
}
