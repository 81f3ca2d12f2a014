/**
 * The kernel's arithmetic on the incubating Vector API. This package is compiled apart and loaded
 * by name, so nothing else depends on that module being present.
 */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.kriging.vector;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
