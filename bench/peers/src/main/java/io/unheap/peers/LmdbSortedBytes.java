package io.unheap.peers;

import io.unheap.bench.lab.contender.SortedBytesContender;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntFunction;
import org.lmdbjava.Cursor;
import org.lmdbjava.Dbi;
import org.lmdbjava.DbiFlags;
import org.lmdbjava.Env;
import org.lmdbjava.EnvFlags;
import org.lmdbjava.GetOp;
import org.lmdbjava.Txn;

/**
 * LMDB through lmdbjava, as a map in memory: it writes through its mapping and never syncs. A thread reuses its direct buffers,
 * its read transaction and its cursor. Each call is one transaction, since each is atomic and visible at once in the other maps.
 */
public final class LmdbSortedBytes implements SortedBytesContender {
    private static final Path MEMORY = Path.of("/dev/shm");
    private static final int LONGEST_KEY = 64;

    private final Path file;
    private final Env<ByteBuffer> env;
    private final Dbi<ByteBuffer> db;
    private final Queue<LmdbHandle> handles = new ConcurrentLinkedQueue<>();

    public LmdbSortedBytes(int entries) throws IOException {
        long mapBytes = (16L << 20) + 512L * entries;
        // On a disk the system would write dirty pages back, which no other map pays for.
        boolean inMemory =
                Files.isWritable(MEMORY) && Files.getFileStore(MEMORY).getUsableSpace() > mapBytes;
        file = Files.createTempFile(
                inMemory ? MEMORY : Path.of(System.getProperty("java.io.tmpdir")), "unheap", ".mdb");
        env = Env.create()
                .setMapSize(mapBytes)
                .setMaxDbs(1)
                .open(
                        file.toFile(),
                        EnvFlags.MDB_NOSUBDIR,
                        EnvFlags.MDB_WRITEMAP,
                        EnvFlags.MDB_NOSYNC,
                        EnvFlags.MDB_NOMETASYNC,
                        EnvFlags.MDB_NOTLS);
        db = env.openDbi("entries", DbiFlags.MDB_CREATE);
    }

    private static ByteBuffer holding(ByteBuffer buffer, byte[] bytes) {
        return buffer.clear().put(bytes).flip();
    }

    @Override
    public void load(int count, IntFunction<byte[]> keys, byte[] value) {
        ByteBuffer keyBuffer = ByteBuffer.allocateDirect(LONGEST_KEY);
        ByteBuffer valueBuffer = ByteBuffer.allocateDirect(VALUE_BYTES);
        try (Txn<ByteBuffer> txn = env.txnWrite()) {
            for (int number = 0; number < count; number++) {
                db.put(txn, holding(keyBuffer, keys.apply(number)), holding(valueBuffer, value));
            }
            txn.commit();
        }
    }

    @Override
    public SortedHandle handle() {
        LmdbHandle handle = new LmdbHandle();
        handles.add(handle);
        return handle;
    }

    private final class LmdbHandle implements SortedHandle {
        private final ByteBuffer keyBuffer = ByteBuffer.allocateDirect(LONGEST_KEY);
        private final ByteBuffer valueBuffer = ByteBuffer.allocateDirect(VALUE_BYTES);
        private final Txn<ByteBuffer> reading = env.txnRead();
        private final Cursor<ByteBuffer> cursor = db.openCursor(reading);

        LmdbHandle() {
            reading.reset();
        }

        @Override
        public long read(byte[] key) {
            reading.renew();
            long first = db.get(reading, holding(keyBuffer, key)).get(0);
            reading.reset();
            return first;
        }

        @Override
        public void overwrite(byte[] key, byte[] value) {
            db.put(holding(keyBuffer, key), holding(valueBuffer, value));
        }

        @Override
        public long scan(byte[] from, int count) {
            reading.renew();
            cursor.renew(reading);
            long sum = 0;
            boolean found = cursor.get(holding(keyBuffer, from), GetOp.MDB_SET_RANGE);
            for (int left = count; found; found = --left > 0 && cursor.next()) {
                ByteBuffer key = cursor.key();
                sum += key.get(key.limit() - 1) + cursor.val().get(0);
            }
            reading.reset();
            return sum;
        }
    }

    @Override
    public long bytes() {
        return (env.info().lastPageNumber + 1) * env.stat().pageSize;
    }

    @Override
    public void close() {
        for (LmdbHandle handle : handles) {
            handle.cursor.close();
            handle.reading.close();
        }
        env.close();
        try {
            Files.delete(file);
            Files.deleteIfExists(Path.of(file + "-lock"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
