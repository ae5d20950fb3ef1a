//! The ways to split a file into elements, and to split a line of `--each`.

#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum InputFormat {
    /// One element per line; blank lines are skipped
    #[default]
    Lines,
    /// The same, without the white space at both ends of each
    Trimmed,
    /// Split at white space
    Words,
    /// The cells of one row or one column
    Csv,
    /// A header that names fields, then one element per record
    Table,
    /// Each element ends with NUL, as from find -print0
    Nul,
    /// The items of one JSON array
    Json,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum LineFormat {
    /// Its characters, joined without spaces
    Chars,
    /// Split at white space
    Words,
    /// The items of a JSON array
    Json,
}
