package io.unheap.bench.flow;

/** Why a row cannot be read. The reader adds the file and the line. */
final class BadRowException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int SHOWN_CHARACTERS = 40;

    BadRowException(String cause) {
        super(cause);
    }

    BadRowException(String column, String value, String cause) {
        super(column + " '" + shorten(value) + "' " + cause);
    }

    static String shorten(String text) {
        return text.length() <= SHOWN_CHARACTERS ? text : text.substring(0, SHOWN_CHARACTERS) + "...";
    }
}
