package io.krigestream.input;

/**
 * What is known of a sensor apart from its readings. NaN stands for what is not given.
 *
 * @param covariates in the order of the field's trend
 */
record Sensor(double x, double y, double error, double[] covariates) {}
