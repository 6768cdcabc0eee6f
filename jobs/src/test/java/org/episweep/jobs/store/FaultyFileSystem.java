package org.episweep.jobs.store;

import java.io.Closeable;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;
import org.episweep.jobs.files.Hadoop;
import org.jspecify.annotations.Nullable;

/** The local disk under the scheme {@code faulty}, where a test can make any call go wrong. */
public final class FaultyFileSystem extends RawLocalFileSystem {
    enum Operation {
        CREATE,
        WRITE,
        CLOSE,
        OPEN,
        LIST,
        STATUS,
        EXISTS,
        RENAME,
        DELETE,
        MKDIRS;

        boolean allows(Fault fault) {
            return switch (fault) {
                case THROWS, THROWS_AFTERWARDS -> true;
                case RETURNS_FALSE -> Set.of(EXISTS, RENAME, DELETE, MKDIRS).contains(this);
                case REPEATS -> Set.of(CREATE, CLOSE, RENAME, DELETE, MKDIRS).contains(this);
            };
        }
    }

    /** The ways in which a call goes wrong. A call that throws afterwards has had its effect, as when a reply is lost. */
    enum Fault {
        THROWS,
        THROWS_AFTERWARDS,
        RETURNS_FALSE,
        REPEATS
    }

    /** Is told of each call before it is made, and answers with its fault, or with null for none. */
    interface Plan {
        @Nullable
        Fault before(Operation operation, Path path) throws IOException;
    }

    /** The same disk under the scheme {@code faulty-store}, which episweep treats as it does an object store. */
    public static final class ObjectStore extends FilterFileSystem {
        public ObjectStore() {
            super(new FaultyFileSystem());
        }

        @Override
        public String getScheme() {
            return "faulty-store";
        }
    }

    private interface Call<T> {
        T make() throws IOException;
    }

    static final Plan NO_FAULTS = (operation, path) -> null;
    static volatile Plan plan = NO_FAULTS;

    private URI uri;
    private FileSystem disk;

    @Override
    public void initialize(URI name, Configuration configuration) throws IOException {
        super.initialize(name, configuration);
        uri = URI.create(name.getScheme() + ":///");
        disk = Hadoop.fileSystem(new Path("file:///"), configuration);
    }

    @Override
    public String getScheme() {
        return "faulty";
    }

    @Override
    public URI getUri() {
        return uri == null ? super.getUri() : uri;
    }

    private static Path local(Path path) {
        return new Path("file", null, path.toUri().getPath());
    }

    private FileStatus here(FileStatus file) {
        return new FileStatus(
                file.getLen(),
                file.isDirectory(),
                1,
                file.getBlockSize(),
                file.getModificationTime(),
                new Path(uri.getScheme(), null, file.getPath().toUri().getPath()));
    }

    @SuppressWarnings("unchecked") // Only the operations that return a Boolean allow RETURNS_FALSE.
    private static <T> T make(Operation operation, Path path, Call<T> call) throws IOException {
        Fault fault = plan.before(operation, path);
        if (fault == null) {
            return call.make();
        }
        if (fault == Fault.RETURNS_FALSE) {
            return (T) (Object) false;
        }
        if (fault != Fault.THROWS && call.make() instanceof Closeable lost) {
            lost.close();
        }
        if (fault == Fault.REPEATS) {
            return call.make();
        }
        throw new IOException(path + ": Input/output error");
    }

    @Override
    public FSDataOutputStream create(
            Path path, boolean overwrite, int buffer, short copies, long block, Progressable progress)
            throws IOException {
        FSDataOutputStream file = make(Operation.CREATE, path, () -> disk.create(local(path), overwrite));
        return new FSDataOutputStream(
                new FilterOutputStream(file) {
                    @Override
                    public void write(byte[] bytes, int from, int length) throws IOException {
                        make(Operation.WRITE, path, () -> {
                            file.write(bytes, from, length);
                            return true;
                        });
                    }

                    @Override
                    public void close() throws IOException {
                        make(Operation.CLOSE, path, () -> {
                            file.close();
                            return true;
                        });
                    }
                },
                null);
    }

    @Override
    public FSDataOutputStream create(
            Path path,
            FsPermission permission,
            boolean overwrite,
            int buffer,
            short copies,
            long block,
            Progressable progress)
            throws IOException {
        return create(path, overwrite, buffer, copies, block, progress);
    }

    @Override
    public FSDataInputStream open(Path path, int buffer) throws IOException {
        return make(Operation.OPEN, path, () -> disk.open(local(path)));
    }

    @Override
    public FileStatus[] listStatus(Path path) throws IOException {
        return Arrays.stream(make(Operation.LIST, path, () -> disk.listStatus(local(path))))
                .map(this::here)
                .toArray(FileStatus[]::new);
    }

    @Override
    public FileStatus getFileStatus(Path path) throws IOException {
        return here(make(Operation.STATUS, path, () -> disk.getFileStatus(local(path))));
    }

    @Override
    public boolean exists(Path path) throws IOException {
        return make(Operation.EXISTS, path, () -> disk.exists(local(path)));
    }

    @Override
    public boolean rename(Path source, Path target) throws IOException {
        return make(Operation.RENAME, target, () -> disk.rename(local(source), local(target)));
    }

    @Override
    public boolean delete(Path path, boolean recursive) throws IOException {
        return make(Operation.DELETE, path, () -> disk.delete(local(path), recursive));
    }

    @Override
    public boolean mkdirs(Path path) throws IOException {
        return make(Operation.MKDIRS, path, () -> disk.mkdirs(local(path)));
    }

    @Override
    public boolean mkdirs(Path path, FsPermission permission) throws IOException {
        return mkdirs(path);
    }
}
