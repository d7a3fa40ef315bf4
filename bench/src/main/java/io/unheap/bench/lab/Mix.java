package io.unheap.bench.lab;

import io.unheap.bench.cli.BadInputException;

/** The shares of reads, insertions and removals, in percent. */
public record Mix(int reads, int inserts, int removes) {
    public static final Mix READ_ONLY = updates(0);
    public static final Mix UPDATE_ONLY = updates(100);

    public Mix {
        if (reads < 0 || inserts < 0 || removes < 0 || reads + inserts + removes != 100) {
            throw new BadInputException(
                    "the shares of a mix must add up to 100, but are " + reads + "/" + inserts + "/" + removes);
        }
    }

    /** Returns the mix whose updates, an even percentage, are half insertions and half removals. */
    public static Mix updates(int percent) {
        return new Mix(100 - percent, percent / 2, percent / 2);
    }

    public static Mix parse(String text) {
        if (!text.matches("\\d{1,3}/\\d{1,3}/\\d{1,3}")) {
            throw new BadInputException(
                    "a mix is reads/inserts/removes in percent, such as 80/10/10, but is '" + text + "'");
        }
        String[] shares = text.split("/", -1);
        return new Mix(Integer.parseInt(shares[0]), Integer.parseInt(shares[1]), Integer.parseInt(shares[2]));
    }

    /** Returns how many of {@code keys} keys are present once this mix has run for long. */
    int steadySize(int keys) {
        return inserts + removes == 0 ? keys / 2 : (int) ((long) keys * inserts / (inserts + removes));
    }

    @Override
    public String toString() {
        return reads + "/" + inserts + "/" + removes;
    }
}
