package io.unheap.algorithm;

/** What a map update does, so that an algorithm needs one write path for them all. */
public enum Change {
    PUT,
    PUT_IF_ABSENT,
    ADD,
    REPLACE,
    REPLACE_IF_EQUAL,
    REMOVE,
    REMOVE_IF_EQUAL;

    /** Returns whether an absent key gets an entry, with the operand as its value. */
    public boolean inserts() {
        return this == PUT || this == PUT_IF_ABSENT || this == ADD;
    }

    /** Returns whether an entry that now has the value {@code current} is to be changed or removed. */
    public boolean appliesTo(long current, long expected) {
        return (this == REPLACE_IF_EQUAL || this == REMOVE_IF_EQUAL) ? current == expected : this != PUT_IF_ABSENT;
    }

    /** Returns whether a key that is absent, or is present with the value {@code current}, is to be left as it is. */
    public boolean altersNothing(boolean present, long current, long expected) {
        return present ? !appliesTo(current, expected) : !inserts();
    }

    /** Returns whether an entry that it applies to is removed. */
    public boolean removes() {
        return this == REMOVE || this == REMOVE_IF_EQUAL;
    }

    /** Returns the new value of an entry that it applies to and does not remove. */
    public long newValue(long current, long operand) {
        return this == ADD ? current + operand : operand;
    }
}
