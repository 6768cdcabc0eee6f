package org.episweep.schemas;

import java.util.regex.Pattern;

/** Normalises the white space that editors and PDFs put into YAML, and refuses tabs as indentation. */
final class YamlSpacing {
    private static final Pattern UNUSUAL_SPACE = Pattern.compile("[\\t\\u00a0\\u2002-\\u200b\\u202f\\u3000\\ufeff]");

    private YamlSpacing() {}

    /** The text with line feeds for line ends, and with plain spaces outside quotes. Lines keep their numbers. */
    static String normalise(String text, String source) {
        String unix = text.replace("\r\n", "\n").replace('\r', '\n');
        if (!UNUSUAL_SPACE.matcher(unix).find()) {
            return unix;
        }
        boolean json = unix.stripLeading().startsWith("{");
        StringBuilder tidy = new StringBuilder(unix.length());
        int number = 0;
        for (String line : unix.split("\n", -1)) {
            number++;
            String content = line.stripLeading();
            String indent = line.substring(0, line.length() - content.length());
            if (!json && indent.contains("\t") && !content.isEmpty() && !content.startsWith("#")) {
                throw new Location(source, number).error("this line is indented with a tab; YAML needs spaces");
            }
            appendNormalised(line, tidy);
        }
        return tidy.substring(0, tidy.length() - 1);
    }

    /**
     * Appends one line. Outside quotes, tabs and unusual spaces become plain spaces, and zero-width characters are
     * dropped.
     */
    private static void appendNormalised(String line, StringBuilder tidy) {
        char quote = 0;
        char previous = ' ';
        for (int i = 0; i < line.length(); i++) {
            char c = line.charAt(i);
            if (quote != 0) {
                quote = c == quote && previous != '\\' ? 0 : quote;
            } else if (c == '\u200b' || c == '\ufeff') {
                continue;
            } else if (c == '\t' || Character.getType(c) == Character.SPACE_SEPARATOR) {
                c = ' ';
            } else if ((c == '"' || c == '\'') && " [{,:'".indexOf(previous) >= 0) {
                quote = c;
            }
            tidy.append(c);
            previous = c;
        }
        tidy.append('\n');
    }
}
