package io.unheap.kafka;

import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.streams.query.FailureReason;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.query.PositionBound;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryConfig;
import org.apache.kafka.streams.query.QueryResult;
import org.jspecify.annotations.Nullable;

/** What every version 2 interactive query goes through: the bound, the isolation level, failures and the position. */
final class StoreQueries {
    private StoreQueries() {}

    /** The tenure is null if the store has never been open. */
    @SuppressWarnings("unchecked") // a store answers each type of query with that query's type of result
    static <R> QueryResult<R> run(
            NativeStore<?> store, @Nullable Tenure tenure, Query<R> query, PositionBound bound, QueryConfig config) {
        long start = config.isCollectExecutionInfo() ? System.nanoTime() : 0;
        Position position = tenure == null ? Position.emptyPosition() : tenure.position;
        QueryResult<R> result;
        synchronized (position) {
            result = (QueryResult<R>) answer(store, tenure, query, bound, config);
            result.setPosition(position.copy());
        }
        if (config.isCollectExecutionInfo()) {
            result.addExecutionInfo("Handled in " + store.getClass() + " in " + (System.nanoTime() - start) + "ns");
        }
        return result;
    }

    private static QueryResult<?> answer(
            NativeStore<?> store, @Nullable Tenure tenure, Query<?> query, PositionBound bound, QueryConfig config) {
        if (tenure == null || !tenure.isOpen()) {
            return QueryResult.forFailure(
                    FailureReason.NOT_PRESENT, Tenure.notOpen(store.name()).getMessage());
        }
        if (config.getIsolationLevel() == IsolationLevel.READ_COMMITTED
                && tenure.memory.settings().transactional()) {
            return QueryResult.forFailure(FailureReason.STORE_EXCEPTION, StoreSettings.NO_READ_COMMITTED);
        }
        int partition = tenure.context.taskId().partition();
        if (!hasReached(tenure.position, bound.position(), partition)) {
            return QueryResult.notUpToBound(tenure.position, bound, partition);
        }
        try {
            return store.answer(query);
        } catch (RuntimeException failure) {
            return QueryResult.forFailure(
                    FailureReason.STORE_EXCEPTION, "Store " + store.name() + " failed on " + query + ": " + failure);
        }
    }

    /** A bound may name every partition, and a store answers only for its own. */
    private static boolean hasReached(Position position, Position bound, int partition) {
        return bound.getTopics().stream().allMatch(topic -> {
            Long wanted = bound.getPartitionPositions(topic).get(partition);
            Long seen = position.getPartitionPositions(topic).get(partition);
            return wanted == null || (seen != null && seen >= wanted);
        });
    }
}
