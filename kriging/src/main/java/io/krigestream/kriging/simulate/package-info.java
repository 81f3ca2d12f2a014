/** Seeded Gaussian random fields, and networks of sensors that read them. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.kriging.simulate;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
