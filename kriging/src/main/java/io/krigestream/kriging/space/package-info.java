/** Positions, distances, and the search for a target's sensors. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.kriging.space;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
