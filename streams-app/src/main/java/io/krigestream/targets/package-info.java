/** Loads a field's targets and cuts them into tiles. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.targets;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
