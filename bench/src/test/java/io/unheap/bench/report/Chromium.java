package io.unheap.bench.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.security.auth.module.UnixSystem;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A headless browser that opens local files, and can resolve no host. */
final class Chromium {
    private static final String ABSENT = "no Chromium: install it, or set CHROMIUM to its path";

    private Chromium() {}

    /** Returns a page as its scripts left it. With no browser the test is skipped, unless {@code CI} is true. */
    static String render(Path page, Path screenshot, Path scratch) throws IOException, InterruptedException {
        Optional<Path> browser = find();
        assumeTrue(browser.isPresent() || "true".equals(System.getenv("CI")), ABSENT);
        List<String> command = new ArrayList<>(List.of(
                browser.orElseThrow(() -> new AssertionError(ABSENT)).toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--user-data-dir=" + scratch.resolve("profile"),
                "--window-size=1400,1800",
                "--screenshot=" + screenshot.toAbsolutePath(),
                "--dump-dom"));
        if (File.separatorChar == '/' && new UnixSystem().getUid() == 0) {
            command.add("--no-sandbox"); // it refuses to start as root otherwise
        }
        command.add(page.toUri().toString());
        Path dom = scratch.resolve("dom.html");
        Path log = scratch.resolve("chromium.log");
        Process process = new ProcessBuilder(command)
                .redirectOutput(dom.toFile())
                .redirectError(log.toFile())
                .start();
        try {
            assertThat(process.waitFor(3, TimeUnit.MINUTES))
                    .as("Chromium ended")
                    .isTrue();
            assertThat(process.exitValue()).as(Files.readString(log)).isZero();
        } finally {
            process.destroyForcibly();
        }
        return Files.readString(dom);
    }

    private static Optional<Path> find() {
        Stream<Path> onPath = Stream.of(
                        Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator))
                .flatMap(directory -> Stream.of("chromium", "chromium-browser", "google-chrome")
                        .map(name -> Path.of(directory, name)));
        return Stream.concat(Stream.ofNullable(System.getenv("CHROMIUM")).map(Path::of), onPath)
                .filter(Files::isExecutable)
                .findFirst();
    }
}
