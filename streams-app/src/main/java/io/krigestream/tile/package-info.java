/** The third stage: kriges each tile from the neighbourhood that its field sent. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.tile;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
