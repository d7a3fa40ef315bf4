/** Kafka's own suites for stores, run on Unheap's. They can be extended only from inside their package. */
package org.apache.kafka.streams.state.internals;
