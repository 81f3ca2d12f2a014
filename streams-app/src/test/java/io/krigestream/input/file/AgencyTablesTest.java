package io.krigestream.input.file;

import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.settings.Config;
import io.krigestream.text.InputException;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Invented tables in the layouts that agencies and loggers hand out. */
class AgencyTablesTest extends TableFixture {
  private static final String PADDED = "f 41 2024-07-01T05:00:00Z 11.0 52.0 ";
  private final Random random = new Random(15);

  private static Arguments table(String name, String input, String text, String... outcomes) {
    return Arguments.of(name, SITES + ", input: {" + input + "}", text, List.of(outcomes));
  }

  static Stream<Arguments> headers() {
    return Stream.of(
        table(
            "a commented header below a long commented list of stations",
            "sensor: STN, time: [YYYYMMDD, HH], value: T, factor: 0.1",
            "# Each site gives time and value at its lon and lat\n# STN LON(east) LAT(north) NAME\n"
                + "# 260 5.1 52.1 Old Mill\n".repeat(1200)
                + "# STN,YYYYMMDD,   HH,    T\n#\n    a,20240701,    5,    3\n    b,20240701,    5,     \n",
            A + "0.3",
            "incomplete"),
        table(
            "a comment mark apart from its names, and commented units",
            "sensor: STN, time: [YY, MM, DD, hh, mm], value: ATMP, missing: [MM, 999]",
            """
            # STN YY MM DD hh mm ATMP
            #text yr mo dy hr mn degC
            a 2024 07 01 05 00 10.5
            # 2 buoys were away
            b 2024 07 01 05 00 MM
            b 2024 07 01 05 00 999.0
            """,
            A + "10.5",
            "incomplete",
            "incomplete"),
        table(
            "a mark that numbers the rows",
            "",
            "# sensor time value\n1 a 2024-07-01T05:00Z 2\n",
            A + "2.0"),
        table(
            "formats, a column of zones, and the header again",
            "sensor: site_no, time: [datetime, tz_cd], value: flow",
            """
            # Provisional data
            agency_cd\tsite_no\tdatetime\ttz_cd\tflow
            5s\t15s\t20d\t6s\t14n
            X\ta\t2024-07-01 00:00\tEST\t1
            # The next site
            agency_cd\tsite_no\tdatetime\ttz_cd\tflow
            5s\t15s\t20d\t6s\t14n
            X\tb\t2024-07-01 01:00\tEDT\t2
            """,
            A + "1.0",
            B + "2.0"));
  }

  static Stream<Arguments> clocks() {
    String header = "sensor,Date,Time,value\n";
    return Stream.of(
        table(
            "spans, which are no offsets",
            "time: [Date, Time]",
            header
                + "a,2024-07-01,05:00-06:00,1\nb,2024-07-01,5:00 - 6:00,2\nb,2024-07-01,07:00-05:00,3\n",
            "malformed",
            A + "1.0",
            B + "2.0"),
        table(
            "the end of the day's last span",
            "time: [Date, Time], timeMarks: end",
            header + "a,2024-07-01,23:00-00:00,1\n",
            "f a 2024-07-01T23:59:59.999Z 9.0 50.0 1.0"),
        table(
            "hours and minutes that have lost their zeros",
            "time: [Date, Time]",
            header + "a,20240701,15,1\nb,20240701,500,2\n",
            "f a 2024-07-01T00:15:00Z 9.0 50.0 1.0",
            B + "2.0"),
        table(
            "half days beside a pattern for the date",
            "time: [Date, Time], timeFormat: M/d/yy",
            header + "a,7/1/24,12:00 AM,1\na,7/1/24,5:00:00 pm,2\n",
            "f a 2024-07-01T00:00:00Z 9.0 50.0 1.0",
            "f a 2024-07-01T17:00:00Z 9.0 50.0 2.0"),
        table(
            "midnight, with the time in another zone beside it",
            "time: [Date, Time Local]",
            "sensor,Date,Time Local,Time GMT,value\na,2024-07-01,00:00,06:00,1\n",
            "f a 2024-07-01T00:00:00Z 9.0 50.0 1.0"));
  }

  @Test
  void timesAreFoundBelowRowsThatDescribeEachSensor() {
    assertThat(read(SITES, "Code,a,b\nQuantity,PM10,PM10\n2024-07-01 05:00,1,2\n"))
        .containsOnly(A + "1.0", B + "2.0", "malformed");
  }

  static Stream<Arguments> layouts() {
    return Stream.of(
        table(
            "names of two words between tabs",
            "sensor: Site ID, time: [Date, Hour]",
            "Site ID\tDate\tHour\tvalue\na\t2024-07-01\t5\t1\n",
            A + "1.0"),
        table(
            "names of two words after commas and spaces",
            "",
            "Site ID, Site Name, Date Time, value\na, Old Mill, 2024-07-01 05:00, 1\n",
            A + "1.0"),
        table(
            "a data frame with a column for each sensor",
            "",
            ",a,41.0\n2024-07-01 05:00,1,3\n",
            A + "1.0",
            PADDED.replace("41", "41.0") + "3.0"),
        table(
            "comments after a per cent sign",
            "",
            "% 1 site\n% sensor time value\na 2024-07-01T05:00Z 2\n",
            A + "2.0"),
        table(
            "a Markdown table",
            "",
            "| sensor | time | value |\n|:---|---|--:|\n| a | 2024-07-01 05:00 | 1 |\n",
            A + "1.0"),
        table(
            "names with spaces, and a space that shifts the numbers",
            "",
            """
            time              sensor value flag note
            ----------------- ------ ----- ---- ----------
            2024-07-01T05:00Z a      1     ok   new roof in 2020
            2024-07-01T05:00Z b      2     ok   none
            2024-07-01T05:00Z a 7    3     ok   none
            """,
            "malformed",
            A + "1.0",
            B + "2.0"),
        table(
            "two loggers' files, joined",
            "value: AirT_Avg",
            """
            "TOA5","a","CR1000","1","Std.32","CPU:mast.CR1","1","Hourly"
            "TIMESTAMP","RECORD","AirT_Avg"
            "TS","RN","Deg C"
            "","","Avg"
            "2024-07-01 05:00:00",0,1.5
            "TOA5","b","CR1000","2","Std.32","CPU:mast.CR1","1","Hourly"
            "TIMESTAMP","RECORD","AirT_Avg"
            "TS","RN","Deg C"
            "","","Avg"
            "2024-07-01 05:00:00",0,2.5
            """,
            A + "1.5",
            B + "2.5"),
        table(
            "no header",
            "sensor: /0, time: [/1, /5], value: /3, where: {/2: TMAX, /4: ''}, factor: 0.1",
            "a,20240701,TMAX,215,,0500\na,20240701,TMIN,90,,0500\nb,20240701,TMAX,999,X,0500\n",
            A + "21.5",
            "unknown-field",
            "unknown-field"),
        table(
            "the clock alone beside the whole time",
            "",
            "Station Name,Date/Time (LST),Year,Time (LST),value\na,2024-07-01 05:00,2024,05:00,1\n",
            A + "1.0"),
        table(
            "a column for each sensor",
            "missing: [-9]",
            "Station data\nDate,a (µg/m³),b,41\n2024-07-01 05:00,1,-9,3\n",
            A + "1.0",
            "incomplete",
            PADDED + "3.0"));
  }

  static Stream<Arguments> values() {
    String time = "2024-07-01T05:00Z";
    return Stream.of(
        table(
            "a compact hour, and an id without its zeros",
            "sensor: STATIONS_ID, time: MESS_DATUM, timeFormat: yyyyMMddHH, value: TT, missing: -999",
            "STATIONS_ID;MESS_DATUM;TT;eor\n   41;2024070105;  1.5;eor\n    7;2024070105;  2.5;eor\n",
            PADDED + "1.5",
            "unknown-sensor"),
        table(
            "a compact hour with no format",
            "",
            "sensor,time,value\na,2024070105,1\n",
            "malformed"),
        table(
            "instruments at a listed site",
            "sensor: [site, POC]",
            "site,POC,time,value\na,1,%s,1\na,2,%<s,2\nc,1,%<s,3\n".formatted(time),
            A.replace(" a ", " a/1 ") + "1.0",
            A.replace(" a ", " a/2 ") + "2.0",
            "unknown-sensor"),
        table(
            "flags",
            "where: {kind: [1, 2]}, unless: {qc: [X, -1], state: off}",
            ("sensor,time,value,kind,qc,state\na,%s,1,1.0,,on\nb,%<s,2,2,-1,on\nb,%<s,3,2,,off\n"
                    + "b,%<s,4,3,,on\n")
                .formatted(time),
            A + "1.0",
            "incomplete",
            "incomplete",
            "unknown-field"),
        table(
            "codes, and an error that is scaled with its value",
            "codes: {T: 2731.5, -1: 2741.5}, factor: 0.1, add: -273.15",
            "sensor,time,value,error\na,%s,T,\nb,%<s,-1.0,\n41,%<s,2931.5,5\n".formatted(time),
            A + "0.0",
            B + "1.0",
            PADDED + "20.0 ±0.5"),
        table(
            "the same in messages, where a standard observation is left as it is",
            "sensor: [s, n], time: [day, h], codes: {T: 0}, missing: [-1], factor: 0.1, unless: {bad: true}",
            """
            {"s":"a","n":1,"day":"2024-07-01","h":5,"value":"30"}
            {"s":"b","n":1,"day":"2024-07-01","h":5,"value":"T","bad":false}
            {"s":"b","n":2,"day":"2024-07-01","h":5,"value":-1}
            {"s":"b","n":3,"day":"2024-07-01","h":5,"value":7,"bad":true}
            {"format":1,"field":"f","sensor":"a","time":"2024-07-01T05:00:00Z","value":30}
            """,
            A.replace(" a ", " a/1 ") + "3.0",
            B.replace(" b ", " b/1 ") + "0.0",
            "incomplete",
            "incomplete",
            A + "30.0"),
        table(
            "a key for each sensor",
            "",
            "{\"time\":\"%s\",\"a\":1,\"b\":2}".formatted(time),
            A + "1.0",
            B + "2.0"),
        table(
            "an array in each line",
            "sensor: /0, time: /1, value: /2",
            "[\"a\",1719810000,1]\n[\"b\",1719810000,null]\n",
            A + "1.0",
            "incomplete"),
        table(
            "an array of arrays",
            "sensor: /0, time: /1, value: /2",
            "[[\"a\",1719810000,1],\n [\"b\",1719810000,2]]\n",
            A + "1.0",
            B + "2.0"),
        table(
            "arrays within an object",
            "readings: data, sensor: /0, time: stamp, value: /1",
            "{\"stamp\": 1719810000, \"data\": [\n[\"a\", 1],\n[\"b\", 2]\n]}\n",
            A + "1.0",
            B + "2.0"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource({"headers", "layouts", "clocks", "values"})
  void givesTheRightReadingsAndNoNotice(
      String name, String settings, String text, List<String> outcomes) {
    assertThat(read(settings, text)).isEqualTo(outcomes);
    assertThat(inputs.notices()).isEmpty();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource({"headers", "layouts", "clocks", "values"})
  void aDamagedTableGivesOutcomesOrAClearFault(String name, String settings, String text) {
    Config config = inputs.config("f " + settings);
    String splinters = "#\"\n\t ,;-.0:/[]{}T";
    for (int round = 0; round < Integer.getInteger("fuzz.rounds", 12); round++) {
      StringBuilder damaged = new StringBuilder(text.substring(Math.max(0, text.length() - 500)));
      for (int edits = 0; edits < 3; edits++) {
        int at = random.nextInt(damaged.length());
        damaged.replace(
            at, at + random.nextInt(3), "" + splinters.charAt(random.nextInt(splinters.length())));
      }
      try {
        assertThat(inputs.rows(config, inputs.write("readings", damaged.toString())))
            .allMatch(row -> !row.parsed().isEmpty());
      } catch (InputException refused) {
        assertThat(refused).hasMessageMatching("\\P{Cc}*readings\\P{Cc}{8,}");
      }
    }
  }
}
