package io.unheap.explorer;

import io.unheap.Engine;
import io.unheap.collections.NativeCollection;
import java.util.Map;
import java.util.function.Function;

/** A lock, a counter or the like, dressed as a collection of one entry so that it can be a {@link Subject}. */
abstract class BuildingBlock implements NativeCollection {
    /** Returns the one value that stands for its state. */
    abstract long state();

    /** Makes up a call. */
    abstract Call next(Dice dice);

    /** Does what a careful user would on the thread whose call has just thrown. */
    void afterError() {}

    static Subject<BuildingBlock> subject(String name, Function<Engine, BuildingBlock> factory) {
        Model<BuildingBlock> model = new Model<>() {
            @Override
            public Contents contents(BuildingBlock block) {
                return Contents.of(entries -> entries.accept(0, block.state()));
            }

            @Override
            public Call next(BuildingBlock block, Dice dice) {
                return block.next(dice);
            }
        };
        return new Subject<>(name, model, (engine, dice) -> factory.apply(engine));
    }

    @Override
    public final long size() {
        return 1;
    }

    @Override
    public final boolean isEmpty() {
        return false;
    }

    @Override
    public final void clear() {}

    @Override
    public final Map<String, Long> counters() {
        return Map.of();
    }
}
