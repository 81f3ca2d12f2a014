/** Faults under load, and the long run that shows memory and disk levelling off. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.benchmarks.soak;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
