package org.episweep.jobs.files;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.jspecify.annotations.Nullable;

/** A user's text file with its detected encoding. Every text file is decoded here, so all accept the same encodings. */
public final class TextFile {
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private final Place place;
    private final Charset charset;

    private final boolean skipsComments;

    private TextFile(Place place, Charset charset) {
        this(place, charset, false);
    }

    private TextFile(Place place, Charset charset, boolean skipsComments) {
        this.skipsComments = skipsComments;
        this.place = place;
        this.charset = charset;
    }

    /**
     * Reads the file through to check its size and find its encoding, which is Unicode or else, with a warning,
     * Windows-1252.
     */
    public static TextFile of(Place place, int maxBytes, Consumer<String> warnings) {
        Location at = Location.of(place.name());
        try (InputStream in = place.open()) {
            byte[] head = in.readNBytes(512);
            Charset detected = detectedCharset(head, at);
            Scan scan = scan(place, detected != null ? detected : StandardCharsets.UTF_8, maxBytes);
            if (scan.badLine() == 0) {
                return new TextFile(place, detected != null ? detected : StandardCharsets.UTF_8);
            }
            // Text in a code page is almost never valid UTF-8. So a file with both valid and invalid sequences was
            // pasted together or cut short.
            if (detected != null
                    || scan.hasWideCharacters()
                    || scan(place, WINDOWS_1252, maxBytes).badLine() > 0) {
                throw new Location(place.name(), scan.badLine())
                        .error("this line is not valid " + (detected != null ? detected.name() : "UTF-8")
                                + " text; save the file as UTF-8");
            }
            warnings.accept(new Location(place.name(), scan.badLine())
                    + ": not UTF-8, so read as Windows-1252; if accents come out wrong, save the file as UTF-8");
            return new TextFile(place, WINDOWS_1252);
        } catch (IOException e) {
            throw place.unreadable(e);
        }
    }

    /** The whole text of a sweep, model or SQL file. */
    public static String read(Place place, Consumer<String> warnings) {
        try (Reader reader = of(place, Limits.DOCUMENT_BYTES, warnings).open()) {
            StringWriter text = new StringWriter();
            reader.transferTo(text);
            return text.toString();
        } catch (IOException e) {
            throw place.unreadable(e);
        }
    }

    /** The same file, in which each line that starts with # reads as empty. */
    public TextFile withoutComments() {
        return new TextFile(place, charset, true);
    }

    /** Opens the text, with a line feed for every kind of line ending and without byte-order marks. */
    public Reader open() throws IOException {
        Reader lines = new UnixLines(new InputStreamReader(new BufferedInputStream(place.open()), charset));
        return skipsComments ? new UncommentedLines(lines) : lines;
    }

    /**
     * The encoding that a file's first bytes show, or null if they show none. Workbooks and compressed files are
     * refused.
     */
    private static @Nullable Charset detectedCharset(byte[] head, Location at) {
        String start = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
        if (start.equals("504b0304") || start.equals("d0cf11e0")) {
            throw at.error("this is a workbook or an archive, not text; save it as CSV or plain text");
        }
        if (start.startsWith("1f8b")) {
            throw at.error("this file is compressed; unpack it first");
        }
        if (start.equals("fffe0000") || start.equals("0000feff")) {
            return Charset.forName(start.startsWith("ff") ? "UTF-32LE" : "UTF-32BE");
        }
        if (start.startsWith("efbbbf")) {
            return StandardCharsets.UTF_8;
        }
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        // Without a byte-order mark, UTF-16 shows in the zero byte of each ASCII character.
        if (start.startsWith("feff") || (zeros[0] > head.length / 8 && zeros[1] * 8 < zeros[0])) {
            return StandardCharsets.UTF_16BE;
        }
        return start.startsWith("fffe") || zeros[1] > head.length / 8 ? StandardCharsets.UTF_16LE : null;
    }

    /**
     * What an attempt to decode a whole file found.
     *
     * @param badLine the first line that does not decode, or 0 if all do
     * @param hasWideCharacters whether some character beyond ASCII did decode
     */
    private record Scan(int badLine, boolean hasWideCharacters) {}

    /**
     * Tries to decode the whole file in one encoding. A file that is too large, or that holds a zero byte, is refused.
     */
    private static Scan scan(Place place, Charset charset, int maxBytes) throws IOException {
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
        CharBuffer characters = CharBuffer.allocate(1 << 16);
        long size = 0;
        int line = 1;
        int badLine = 0;
        boolean wide = false;
        char previous = 0;
        try (InputStream in = place.open()) {
            for (boolean ended = false; !ended; bytes.compact()) {
                int read = in.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
                ended = read == 0;
                size += read;
                if (size > maxBytes) {
                    throw Location.of(place.name())
                            .error("the file is larger than the limit of " + (maxBytes >> 20) + " MB");
                }
                bytes.position(bytes.position() + read).flip();
                CoderResult result;
                do {
                    result = decoder.decode(bytes, characters.clear(), ended);
                    for (int i = 0; i < characters.position(); i++) {
                        char c = characters.get(i);
                        if (c == 0) {
                            throw new Location(place.name(), line)
                                    .error("this is not a text file: it holds a zero byte");
                        }
                        line += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
                        wide |= c > 127;
                        previous = c;
                    }
                    if (result.isError()) {
                        badLine = badLine == 0 ? line : badLine;
                        bytes.position(bytes.position() + result.length());
                    }
                } while (!result.isUnderflow());
            }
        }
        return new Scan(badLine, wide);
    }
}
