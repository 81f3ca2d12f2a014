/** What is learnt from a window before it is mapped: model, scale, outliers and quality. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.kriging.analysis;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
