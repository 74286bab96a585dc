//! Files and links saved with each released format version must open, whole, for ever.
//! Never edit a sample; add new ones beside it.

use cachescape::Scenario;

#[test]
fn every_sample_opens_whole() {
    let paths = std::fs::read_dir("tests/released").unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> = paths.filter(|path| path.extension().is_some_and(|extension| extension == "toml")).collect();
    assert!(!files.is_empty());
    for path in files {
        let text = std::fs::read_to_string(&path).unwrap();
        let scenario = Scenario::from_toml(&text).unwrap();
        // The samples are in the written form, so nothing can have been dropped on the way in.
        assert_eq!(scenario.to_toml(), text, "{path:?}");
        let link = std::fs::read_to_string(path.with_extension("link")).unwrap();
        assert_eq!(Scenario::from_link(&link).unwrap(), scenario, "{path:?}");
    }
}
