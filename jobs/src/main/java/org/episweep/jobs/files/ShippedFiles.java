package org.episweep.jobs.files;

import java.util.Optional;
import java.util.function.Consumer;
import org.episweep.schemas.Words;

/** Finds what was given to spark-submit's {@code --files}, before there is a Spark context to ask. */
final class ShippedFiles {
    private ShippedFiles() {}

    /**
     * The shipped file whose name is the last part of this path, since shipping drops folders. There is a warning unless
     * the file was shipped from the folders that the path names, as it may then be another file of the same name.
     */
    static Optional<Place> find(String path, Consumer<String> warnings) {
        String tail = path.replace('\\', '/').replaceFirst("^(\\.{0,2}/)+", "");
        String name = path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
        String listed = System.getProperty("spark.files", "") + "," + System.getProperty("spark.yarn.dist.files", "");
        for (String entry : listed.split(",", -1)) {
            if (entry.isEmpty()) {
                continue;
            }
            String[] pathAndAlias = entry.split("#", 2);
            String shippedAs = pathAndAlias[pathAndAlias.length - 1].replace("%20", " ");
            if (shippedAs.equals(name) || shippedAs.endsWith("/" + name)) {
                if (tail.contains("/") && !("/" + pathAndAlias[0].replace("%20", " ")).endsWith("/" + tail)) {
                    warnings.accept(Words.oneLine(path) + " does not exist, so the file " + Words.oneLine(entry)
                            + " from --files is read in its place; if that is meant, write just "
                            + Words.oneLine(name));
                }
                // In cluster mode, YARN and Kubernetes copy the file to the driver's working folder.
                Place copy = Place.Local.of(name);
                boolean copied = copy.exists() && "cluster".equals(System.getProperty("spark.submit.deployMode"));
                return Optional.of(copied ? copy : HadoopPlace.of(pathAndAlias[0].replaceFirst("^local:", "file:")));
            }
        }
        return Optional.empty();
    }
}
