package io.unheap.reclaim;

import io.unheap.os.ProcessBarrier;

/**
 * Work on a record that is not the caller's: ending the operation that a thread died in, taking over garbage, and removing
 * the record. All of it needs the record's claim. A new holder takes a vacant record by CAS and then checks the claim, so
 * claiming a vacant one needs no barrier.
 */
final class Adoption {
    /** The most records that one operation removes on its way. */
    private static final int MOST_AT_ONCE = 32;

    private Adoption() {}

    /**
     * Looks at the next record, and frees its garbage if its thread has left: Michael's HelpScan. It goes on for as long
     * as it finds records to remove, and returns whether it did, in which case their garbage is now the caller's.
     */
    static boolean lookAround(Guard self) {
        Roster roster = self.core.roster;
        Guard[] all = roster.all();
        int removed = 0;
        do {
            self.nextToAdopt = (self.nextToAdopt + 1) % all.length;
        } while (lookAt(self, all[self.nextToAdopt]) && ++removed < MOST_AT_ONCE);
        if (removed != 0) {
            roster.purge();
        }
        return removed != 0;
    }

    private static boolean lookAt(Guard self, Guard other) {
        if (other == self || !isFreeFor(self, other)) {
            return false;
        }
        boolean unwanted = other.hasSignal(Participant.SPARE)
                ? self.core.roster.isSurplus(other) && !other.signal(Participant.UNUSED)
                : other.host != self;
        if (!(unwanted || other.hasGarbage() || other.isAbandoned()) || !other.tryClaim()) {
            return false;
        }
        try {
            if (isFreeFor(self, other)) {
                vacate(other);
                if (unwanted) {
                    remove(self, other);
                    return true;
                }
                other.collect();
                other.flush();
            }
            return false;
        } finally {
            other.releaseClaim();
        }
    }

    private static boolean isFreeFor(Guard self, Guard other) {
        return other.host == self ? other.presence == Participant.IDLE : other.isVacant();
    }

    /** Empties a claimed record that is vacant into {@code heir}, and removes it unless it is a spare worth keeping. */
    static void takeOver(Guard heir, Guard other) {
        vacate(other);
        if (other.hasSignal(Participant.SPARE) && !heir.core.roster.isSurplus(other)) {
            heir.inherit(other);
            other.flush();
        } else {
            remove(heir, other);
        }
    }

    /** Marks a claimed, idle and rested record for {@link Roster#purge}. It stays claimed, which turns everyone away. */
    static void remove(Guard heir, Guard other) {
        heir.inherit(other);
        other.flush();
        other.signal(Participant.REMOVED);
    }

    /** Sends offline a record whose thread is dead or, if {@code evenIfAlive}, outside any operation. */
    static void sendOffline(Guard other, boolean evenIfAlive) {
        if ((evenIfAlive || other.isVacant()) && other.tryClaim()) {
            try {
                if (other.isVacant()) {
                    vacate(other);
                } else if (evenIfAlive) {
                    ProcessBarrier.run();
                    if (other.observePresence() == Participant.IDLE) {
                        other.rest();
                    }
                }
            } finally {
                other.releaseClaim();
            }
        }
    }

    /** Withdraws all that a claimed and vacant record announces, even if its thread died inside an operation. */
    static void vacate(Guard other) {
        if (other.isAbandoned()) {
            other.dropProtections();
            other.withdraw(Participant.IDLE);
            if (other.hasSignal(Participant.CLOSING)) {
                other.core.closings.signalAll(
                        Participant.CLOSING); // the next to leave does what this thread would have
            }
        }
        if (other.hasDeadBorrower()) {
            other.giveBack();
        }
        other.rest();
    }
}
