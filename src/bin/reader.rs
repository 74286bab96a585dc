fn main() {
    cachescape::programs::reader();
}
