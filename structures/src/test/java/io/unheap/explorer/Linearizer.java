package io.unheap.explorer;

import io.unheap.explorer.Call.Effect;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Wing and Gong's search for an order of a history's effects that respects real time and the model. It remembers its dead
 * ends, and never branches on an effect that changes nothing: one that fits now may as well happen now.
 */
final class Linearizer {
    private final List<Effect> effects = new ArrayList<>();
    private final @Nullable Contents end;
    private final BitSet done = new BitSet();
    private final Set<Position> deadEnds = new HashSet<>();

    private record Position(Object done, Contents contents) {}

    private record Move(int effect, Contents next) {}

    private Linearizer(List<Call> calls, @Nullable Contents end) {
        calls.forEach(call -> effects.addAll(call.effects));
        this.end = end;
    }

    /** Returns whether the calls can lead from {@code start} to {@code end}, or to anything if that is null. */
    static boolean explains(List<Call> calls, Contents start, @Nullable Contents end) {
        return new Linearizer(calls, end).search(start);
    }

    @SuppressWarnings("ReferenceEquality") // a rule returns the same contents to say that it only reads
    private boolean search(Contents now) {
        int count = effects.size();
        int firstReturn = Integer.MAX_VALUE;
        for (int i = done.nextClearBit(0); i < count; i = done.nextClearBit(i + 1)) {
            firstReturn = Math.min(firstReturn, effects.get(i).call().returned);
        }
        if (firstReturn == Integer.MAX_VALUE) {
            return end == null || end.equals(now);
        }
        if (!deadEnds.isEmpty() && deadEnds.contains(new Position(done, now))) {
            return false;
        }
        List<Move> moves = new ArrayList<>();
        for (int i = done.nextClearBit(0); i < count; i = done.nextClearBit(i + 1)) {
            Effect effect = effects.get(i);
            boolean due = effect.call().invoked < firstReturn && (!effect.inOrder() || done.get(i - 1));
            Contents next = due ? effect.rule().apply(now, effect.result()) : null;
            if (next == now) {
                moves = List.of(new Move(i, now));
                break;
            }
            if (next != null) {
                moves.add(new Move(i, next));
            }
        }
        for (Move move : moves) {
            done.set(move.effect());
            if (search(move.next())) {
                return true;
            }
            done.clear(move.effect());
        }
        deadEnds.add(new Position(done.clone(), now));
        return false;
    }
}
