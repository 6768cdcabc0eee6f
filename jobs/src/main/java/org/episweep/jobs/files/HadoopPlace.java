package org.episweep.jobs.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import org.apache.hadoop.fs.Path;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;

/** A place that is reached through Hadoop's {@code FileSystem}. */
record HadoopPlace(String name, Path hadoopPath) implements Place {

    /** The place at a URI, or at a path on the default file system. One that cannot be reached is an input error. */
    static Place of(String uri) {
        try {
            // Hadoop would take all that comes before a colon for a scheme, even in a name such as run-T02:31.
            Path path = uri.matches("(?s)(/|[A-Za-z][A-Za-z0-9+.-]*:/).*") ? new Path(uri) : new Path(null, null, uri);
            // A file URI from a program has its spaces escaped, and one typed by hand does not.
            if (uri.startsWith("file:") && uri.contains("%20")) {
                path = new Path(URI.create(uri));
            }
            return new HadoopPlace(
                    Words.oneLine(uri),
                    Hadoop.fileSystem(path, Hadoop.configuration()).makeQualified(path));
        } catch (IOException | RuntimeException e) {
            throw Location.of(Words.cut(uri))
                    .error("cannot be reached: " + Words.oneLine(String.valueOf(e.getMessage())));
        }
    }

    @Override
    public boolean exists() {
        try {
            return Hadoop.fileSystem(hadoopPath, Hadoop.configuration()).exists(hadoopPath);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot reach " + name, e);
        }
    }

    @Override
    public InputStream open() throws IOException {
        return Hadoop.fileSystem(hadoopPath, Hadoop.configuration()).open(hadoopPath);
    }

    @Override
    public Place sibling(String path) {
        if (path.isEmpty() || hadoopPath.isRoot()) {
            return this;
        }
        Path sibling = new Path(hadoopPath.getParent(), new Path(null, null, path));
        return new HadoopPlace(Words.oneLine(sibling.toString()), sibling);
    }
}
