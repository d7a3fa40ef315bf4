package io.unheap.explorer;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.LongCursorList;
import io.unheap.collections.LongCursorList.Cursor;
import org.jspecify.annotations.Nullable;

/** A cursor list, for one thread at a time. Most calls use a cursor that stays open between them. */
final class CursorListModel implements Model<LongCursorList> {
    private @Nullable LongCursorList owner;
    private @Nullable Cursor kept;

    @Override
    public Contents contents(LongCursorList list) {
        return Contents.of(entries -> list.forEach(value -> entries.accept(0, value)));
    }

    @Override
    public Call next(LongCursorList list, Dice dice) {
        if (kept == null || !list.equals(owner)) {
            owner = list;
            kept = list.cursor();
        }
        Cursor old = kept;
        boolean opens = dice.oneIn(3);
        int size = dice.start().size();
        int index = dice.roll(size + 1);
        boolean inserts = index == size || Lined.shouldAdd(dice);
        long value = dice.value();
        return new Call(inserts ? "insertAt" : "deleteAt", index).doing(call -> {
            Cursor cursor = opens ? list.cursor() : old;
            cursor.first();
            cursor.update();
            for (int i = 0; i < index; i++) {
                assertTrue(cursor.next());
            }
            if (inserts) {
                assertTrue(cursor.tryInsert(value));
                call.saw(value, (now, added) -> now.inserting(index, 0, added));
            } else {
                call.saw(cursor.value(), (now, found) -> found == now.value(index) ? now.without(index) : null);
                assertTrue(cursor.tryDelete());
            }
            if (opens) {
                cursor.close();
            }
        });
    }
}
