package io.unheap;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.Attributes;
import java.lang.classfile.ClassFile;
import java.util.Objects;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The operations that must be compiled by themselves. "Compilation units" in docs/architecture.md says why. */
class CompilationUnitsTest {
    /** HotSpot's {@code FreqInlineSize}: the most bytecode that it inlines. */
    private static final int MOST_INLINED = 325;

    @ParameterizedTest
    @CsvSource({
        "defaults/longbytesmap/LongBytesMapFacade, lend",
        "defaults/longbytesmap/LongBytesMapFacade, write",
        "defaults/sortedmap/WideTreeFacade, remap"
    })
    void isTooLongToBeInlinedIntoItsCaller(String type, String name) throws IOException {
        try (InputStream bytes = Objects.requireNonNull(Engine.class.getResourceAsStream(type + ".class"))) {
            assertThat(ClassFile.of().parse(bytes.readAllBytes()).methods())
                    .filteredOn(method -> method.methodName().equalsString(name))
                    .map(method -> method.findAttribute(Attributes.code())
                            .orElseThrow()
                            .codeLength())
                    .singleElement()
                    .matches(length -> length > MOST_INLINED, "longer than " + MOST_INLINED);
        }
    }
}
