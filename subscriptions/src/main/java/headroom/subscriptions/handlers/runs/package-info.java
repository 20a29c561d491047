/** Keeps each ambulance run's Encounter and assignment Task in step with its plan. */
@NullMarked
package headroom.subscriptions.handlers.runs;

import org.jspecify.annotations.NullMarked;
