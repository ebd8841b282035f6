// What the standards call the same thing, and what we call it. The most meaningful come first. A name that is missing
// here loses nothing: its value is then compared under that name alone, and comes last.

export interface Meaning {
  /** Completes "Only this file has …", before the value. */
  words: string;
  /** Alternatives in a pattern. */
  names: string;
  /** A `list` has several values in one text. The members of a `family` keep their own names, and are not quoted. */
  form?: 'list' | 'time' | 'place' | 'rating' | 'plain' | 'unquoted' | 'family';
  /** The words of another meaning, whose value says the same. */
  alsoIn?: string;
}

const CAPTURE_TIME = 'the capture time';

// biome-ignore format: a table
const MEANINGS: Meaning[] = [
  { words: 'a camera’s sensor data', names: 'file:sensor', form: 'unquoted' },
  { words: 'the caption', names: 'exif:ImageDescription|dc:description|iptc:Caption/Abstract|text:Description', alsoIn: 'the comment' },
  { words: 'the title', names: 'dc:title|iptc:Object Name|exif:XPTitle|text:Title' },
  { words: 'the comment', names: 'file:comment|exif:(User|XP)Comment|text:Comment', alsoIn: 'the caption' },
  { words: 'the headline', names: 'photoshop:Headline|iptc:Headline' },
  { words: 'the name', names: 'iptcExt:PersonInImage' },
  { words: 'marked faces', names: 'mwg-rs:Regions/.*|MP:RegionInfo/.*', form: 'family' },
  { words: 'an editor’s layers', names: 'exif:ImageSourceData', form: 'unquoted' },
  { words: 'its video', names: 'file:video', form: 'unquoted' },
  { words: 'the keyword', names: 'dc:subject|iptc:Keywords' },
  { words: 'the keyword', names: 'exif:XPKeywords|pdf:Keywords|ms:LastKeyword(XMP|IPTC)', form: 'list' },
  { words: 'the nested keyword', names: 'lr:hierarchicalSubject|digiKam:TagsList' },
  { words: 'the rating', names: 'xmp:Rating|exif:Rating', form: 'rating' },
  { words: 'the rating in per cent', names: 'exif:RatingPercent|ms:Rating', form: 'rating' },
  { words: 'the label', names: 'xmp:Label' },
  { words: 'the copyright', names: 'exif:Copyright|dc:rights|iptc:Copyright Notice|text:Copyright' },
  { words: 'the author', names: 'exif:(Artist|XPAuthor)|dc:creator|iptc:By-line|text:(Author|Artist)', form: 'list' },
  { words: CAPTURE_TIME, names: 'exif:DateTimeOriginal|photoshop:DateCreated|iptc:Date Created', form: 'time' },
  { words: 'the place', names: 'exif:place', form: 'place' },
  { words: 'the location', names: 'iptcCore:Location|iptc:Sub-location' },
  { words: 'the city', names: 'photoshop:City|iptc:City' },
  { words: 'the region', names: 'photoshop:State|iptc:Province/State' },
  { words: 'the country', names: 'photoshop:Country|iptc:Country/Primary Location Name' },
  { words: 'the country code', names: 'iptcCore:CountryCode|iptc:Country/Primary Location Code' },
  { words: 'an editor’s develop settings', names: '(crs|darktable):.*', form: 'family' },
  { words: 'a depth map', names: 'GDepth:.*', form: 'family' },
  { words: 'a second picture', names: 'file:picture|tiff:(page|channels)', form: 'unquoted' },
  { words: 'the instructions', names: 'photoshop:Instructions|iptc:Special Instructions' },
  { words: 'the credit', names: 'photoshop:Credit|iptc:Credit' },
  { words: 'the source', names: 'photoshop:Source|iptc:Source' },
  { words: 'the caption’s writer', names: 'photoshop:CaptionWriter|iptc:Writer/Editor' },
  { words: 'the author’s title', names: 'photoshop:AuthorsPosition|iptc:By-line Title' },
  { words: 'the creation time', names: 'exif:DateTimeDigitized|xmp:CreateDate|iptc:Digital Creation Date|text:(Creation Time|create-date)', form: 'time', alsoIn: CAPTURE_TIME },
  { words: 'the time zone', names: 'exif:OffsetTime(Original|Digitized)', form: 'plain' },
  { words: 'the subject’s place', names: 'exif:destination', form: 'place' },
  { words: 'the camera', names: 'exif:Model|text:Model' },
  { words: 'the device', names: 'exif:HostComputer|text:unknown' },
  { words: 'the camera’s maker', names: 'exif:Make|text:Make' },
  { words: 'the camera’s owner', names: '(exif|aux):(Camera)?OwnerName' },
  { words: 'the lens', names: 'exif:LensModel|aux:Lens' },
  { words: 'the lens’s range', names: 'exif:LensSpecification|aux:LensInfo' },
  { words: 'the serial number', names: '(exif|aux):(Body)?SerialNumber' },
  { words: 'the lens’s serial number', names: '(exif|aux):LensSerialNumber' },
  { words: 'the ISO speed', names: 'exif:(ISOSpeedRatings|PhotographicSensitivity)', form: 'plain' },
  { words: 'the satellites’ time', names: 'exif:GPSTimeStamp', form: 'time' },
  { words: 'the camera’s own notes', names: 'exif:MakerNote', form: 'unquoted' },
];

const PATTERNS = MEANINGS.map(({ names }) => new RegExp(`^(${names})$`, 'i'));

/** With its place in the order, which is the same for equal words. */
export function meaningOf(name: string): (Meaning & { rank: number }) | null {
  const meaning = MEANINGS[PATTERNS.findIndex((pattern) => pattern.test(name))];
  return meaning ? { ...meaning, rank: MEANINGS.findIndex(({ words }) => words === meaning.words) } : null;
}

export const LAST_RANK: number = MEANINGS.length;
