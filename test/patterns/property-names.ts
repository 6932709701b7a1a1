export const PROPERTY_NAMES = `L Lu Ll Lt Lm Lo LC LD L1 M Mn Mc Me N Nd Nl No Z Zs Zl Zp C Cc Cf Co Cn
  P Pd Ps Pe Pc Po Pi Pf S Sm Sc Sk So all IsL IsLu gc=Nd general_category=L
  ASCII Alnum Alpha Blank Cntrl Digit Graph Lower Print Punct Space Upper XDigit
  IsASCII IsAlnum IsAlpha IsBlank IsCntrl IsDigit IsGraph IsLower IsPrint IsPunct IsSpace IsUpper IsXDigit
  IsAlphabetic IsAssigned IsControl IsHexDigit IsHex_Digit IsIdeographic IsJoinControl IsJoin_Control
  IsLetter IsLowercase IsUppercase IsTitlecase IsNoncharacterCodePoint IsNoncharacter_Code_Point
  IsPunctuation IsWhiteSpace IsWhite_Space IsWord
  javaAlphabetic javaDefined javaDigit javaISOControl javaIdentifierIgnorable javaIdeographic
  javaJavaIdentifierPart javaJavaIdentifierStart javaLetter javaLetterOrDigit javaLowerCase javaMirrored
  javaSpaceChar javaTitleCase javaUnicodeIdentifierPart javaUnicodeIdentifierStart javaUpperCase javaWhitespace
  IsLatin IsLATIN IsLatn IsGreek IsCyrillic IsHan IsCommon IsOld_Italic sc=Arabic script=greek
  blk=Greek InBASIC_LATIN InLATIN_1_SUPPLEMENT`.split(/\s+/);
