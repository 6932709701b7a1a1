import java.io.*;
import java.util.regex.*;

/**
 * Reads lines of a pattern and its values, tab separated, with each UTF-16 unit as four hex digits.
 * Prints "fault", or a digit for each value: 1 for matches(), plus 2 for a match anywhere.
 */
public class Oracle {
  public static void main(String[] arguments) throws IOException {
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    StringBuilder output = new StringBuilder();
    output.append(System.getProperty("java.specification.version")).append('\n');
    for (String line; (line = input.readLine()) != null; ) {
      output.append(answer(line.split("\t", -1))).append('\n');
    }
    System.out.print(output);
  }

  static String answer(String[] fields) {
    Pattern pattern;
    try {
      pattern = Pattern.compile(decode(fields[0]));
    } catch (PatternSyntaxException fault) {
      return "fault";
    }
    StringBuilder digits = new StringBuilder();
    for (int index = 1; index < fields.length; index++) {
      digits.append(verdict(pattern, decode(fields[index])));
    }
    return digits.toString();
  }

  /** "?" where Java crashes, or finds a match that starts in the middle of a character. */
  static String verdict(Pattern pattern, String value) {
    try {
      Matcher search = pattern.matcher(value);
      boolean found = search.find();
      boolean inside = found && search.start() < value.length()
          && Character.isLowSurrogate(value.charAt(search.start()));
      return inside ? "?" : "" + ((pattern.matcher(value).matches() ? 1 : 0) + (found ? 2 : 0));
    } catch (RuntimeException crash) {
      return "?";
    }
  }

  static String decode(String hex) {
    StringBuilder text = new StringBuilder();
    for (int index = 0; index < hex.length(); index += 4) {
      text.append((char) Integer.parseInt(hex.substring(index, index + 4), 16));
    }
    return text.toString();
  }
}
