package org.episweep.jobs.store;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.episweep.jobs.files.Hadoop;

/**
 * The checkpoints of unfinished points, which are temporary files of a results folder. A point's new checkpoint is written beside
 * its old one, which is deleted only afterwards, so that a kill always leaves one that is whole.
 *
 * <p>A file is a CRC-32C checksum, followed by the identity and the content in Java's serialization. Only the same code reads it.
 */
public final class Checkpoints {
    private static final String PREFIX = "checkpoint-";
    private static final Pattern NAME = Pattern.compile(PREFIX + "([0-9]{1,18})-([0-9]{1,18})-.*");

    /** A checkpoint holds only numbers, texts, collections and our own records, so no other class is ever loaded from one. */
    private static final ObjectInputFilter ALLOWED_CLASSES =
            ObjectInputFilter.Config.createFilter("org.episweep.**;java.lang.*;java.util.*;!*");

    private final ResultsFolder folder;
    private final String identity;

    /** The files of each point, by their place in that point's sequence. */
    private final Map<Long, List<File>> files = new TreeMap<>();

    private record File(long sequence, Path path) {}

    /**
     * Lists the checkpoints in a folder. The instance is for one thread, and does not see what others write later.
     *
     * @param identity stands for the sweep and the code, without which a checkpoint is of no use
     */
    public Checkpoints(ResultsFolder folder, String identity) throws IOException {
        this.folder = folder;
        this.identity = identity;
        for (FileStatus file : folder.temporaryFiles()) {
            Matcher name = NAME.matcher(file.getPath().getName());
            if (name.matches()) {
                filesOf(Long.parseLong(name.group(1))).add(new File(Long.parseLong(name.group(2)), file.getPath()));
            }
        }
        files.values().forEach(ofPoint -> ofPoint.sort(Comparator.comparingLong(File::sequence)));
    }

    /** The ids of the points that have a checkpoint, which may be damaged. */
    public List<Long> points() {
        return List.copyOf(files.keySet());
    }

    /** The content of a point's latest checkpoint that is whole and is from this sweep and code. */
    public Optional<Serializable> read(long pointId) throws IOException {
        List<File> ofPoint = files.getOrDefault(pointId, List.of());
        for (int i = ofPoint.size() - 1; i >= 0; i--) {
            try (InputStream in = folder.fileSystem().open(ofPoint.get(i).path())) {
                Optional<Serializable> content = decode(pointId, in.readAllBytes());
                if (content.isPresent()) {
                    return content;
                }
            } catch (FileNotFoundException | ChecksumException replacedOrDamaged) {
                // An earlier checkpoint may still be there.
            }
        }
        return Optional.empty();
    }

    /** Replaces a point's checkpoint. */
    public void write(long pointId, Serializable content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream objects = new ObjectOutputStream(bytes)) {
            objects.writeUTF(identity + " " + pointId);
            objects.writeObject(content);
        }
        List<File> ofPoint = filesOf(pointId);
        long sequence = ofPoint.isEmpty() ? 0 : ofPoint.get(ofPoint.size() - 1).sequence() + 1;
        File written = new File(sequence, folder.newTemporaryPath(PREFIX + pointId + "-" + sequence));
        ofPoint.add(written);
        try (FSDataOutputStream out = folder.fileSystem().create(written.path(), true)) {
            out.writeLong(checksum(bytes.toByteArray(), 0));
            bytes.writeTo(out);
            Hadoop.sync(out);
        }
        while (ofPoint.size() > 1) {
            folder.delete(ofPoint.remove(0).path());
        }
    }

    /** Deletes the checkpoints of the points from {@code firstId} up to {@code endId}. */
    public void delete(long firstId, long endId) throws IOException {
        for (long pointId : points()) {
            if (pointId >= firstId && pointId < endId) {
                for (File file : Objects.requireNonNull(files.remove(pointId))) {
                    folder.delete(file.path());
                }
            }
        }
    }

    private List<File> filesOf(long pointId) {
        return files.computeIfAbsent(pointId, none -> new ArrayList<>());
    }

    private Optional<Serializable> decode(long pointId, byte[] file) {
        if (file.length <= Long.BYTES || ByteBuffer.wrap(file).getLong() != checksum(file, Long.BYTES)) {
            return Optional.empty();
        }
        try (ObjectInputStream objects =
                new ObjectInputStream(new ByteArrayInputStream(file, Long.BYTES, file.length))) {
            objects.setObjectInputFilter(ALLOWED_CLASSES);
            return objects.readUTF().equals(identity + " " + pointId)
                    ? Optional.of((Serializable) objects.readObject())
                    : Optional.empty();
        } catch (IOException | ClassNotFoundException fromOtherCode) {
            return Optional.empty();
        }
    }

    private static long checksum(byte[] bytes, int from) {
        CRC32C checksum = new CRC32C();
        checksum.update(bytes, from, bytes.length - from);
        return checksum.getValue();
    }
}
