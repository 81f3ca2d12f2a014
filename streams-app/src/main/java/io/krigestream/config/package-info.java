/** Reads and checks the configuration. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.config;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
