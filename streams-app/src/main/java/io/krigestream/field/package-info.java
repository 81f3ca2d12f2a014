/**
 * The second stage: a field's clock, windows and refits. It is the one place that decides order.
 */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.field;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
