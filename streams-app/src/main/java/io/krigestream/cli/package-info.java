/** The commands. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.cli;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
