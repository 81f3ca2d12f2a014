package io.krigestream.cli;

import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a TCP port, where 0 stands for any that is free. */
final class Port implements ITypeConverter<Integer> {
  @Override
  public Integer convert(String text) {
    if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > 65_535) {
      throw new TypeConversionException("a port is from 0 to 65535, but this is '" + text + "'");
    }
    return Integer.valueOf(text);
  }
}
