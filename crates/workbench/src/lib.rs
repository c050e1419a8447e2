use hextag_project::Diagnostic;
pub struct Server;
impl Server {
    pub fn bind(
        _folder: &std::path::Path,
        _port: u16,
        _max_upload_megabytes: usize,
    ) -> Result<Self, Diagnostic> {
        unimplemented!()
    }
    pub fn url(&self) -> String {
        unimplemented!()
    }
    pub fn run(self) -> Result<(), Diagnostic> {
        unimplemented!()
    }
}
