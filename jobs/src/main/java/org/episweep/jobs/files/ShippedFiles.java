package org.episweep.jobs.files;

import java.util.Optional;

/** Finds what was given to spark-submit's {@code --files}, before there is a Spark context to ask. */
final class ShippedFiles {
    private ShippedFiles() {}

    /** The shipped file whose name is the last part of this path. Folders are ignored, since shipping drops them. */
    static Optional<Place> find(String path) {
        String name = path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
        String listed = System.getProperty("spark.files", "") + "," + System.getProperty("spark.yarn.dist.files", "");
        for (String entry : listed.split(",", -1)) {
            if (entry.isEmpty()) {
                continue;
            }
            String[] pathAndAlias = entry.split("#", 2);
            String shippedAs = pathAndAlias[pathAndAlias.length - 1].replace("%20", " ");
            if (shippedAs.equals(name) || shippedAs.endsWith("/" + name)) {
                // In cluster mode, YARN and Kubernetes copy the file to the driver's working folder.
                Place copy = Place.Local.of(name);
                boolean copied = copy.exists() && "cluster".equals(System.getProperty("spark.submit.deployMode"));
                return Optional.of(copied ? copy : HadoopPlace.of(pathAndAlias[0].replaceFirst("^local:", "file:")));
            }
        }
        return Optional.empty();
    }
}
