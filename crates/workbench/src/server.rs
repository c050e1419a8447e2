//! Starting the server.

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;

use hextag_project::Diagnostic;
use hextag_project::front::require_page_script;

use crate::context::Workbench;
use crate::guard::RequestGuard;
use crate::settings::Settings;
use crate::{Result, codes, routes, uploads};

/// Each call gets as large a stack as a main thread has on Linux.
const THREAD_STACK_BYTES: usize = 8 << 20;

pub struct WorkbenchServer {
    listener: TcpListener,
    guard: RequestGuard,
    workbench: Workbench,
    settings: Settings,
}

impl WorkbenchServer {
    /// Listens on loopback only. With port 0, the system picks a free one.
    pub fn bind(folder: &Path, port: u16, max_upload_megabytes: usize) -> Result<Self> {
        let listen_error = |error: io::Error| {
            Diagnostic::error(
                codes::SERVER_FAILED,
                format!("could not listen on port {port}: {error}"),
            )
            .with_advice("give another --port, or leave it out to get a free one", [])
        };
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(listen_error)?;
        let guard = RequestGuard::new(listener.local_addr().map_err(listen_error)?.port());
        require_page_script()?;
        let workbench = Workbench::open(folder)?;
        uploads::remove_abandoned(&workbench.project);
        Ok(Self {
            listener,
            guard,
            workbench,
            settings: Settings::new(folder, max_upload_megabytes),
        })
    }

    /// The address to open, with its token.
    pub fn url(&self) -> String {
        self.guard.url()
    }

    /// Serves until the process ends.
    pub fn run(self) -> Result<()> {
        self.serve().map_err(|error| {
            Diagnostic::error(codes::SERVER_FAILED, format!("the workbench stopped: {error}"))
        })
    }

    fn serve(self) -> io::Result<()> {
        let router = routes::router(self.workbench, self.guard, &self.settings)?;
        self.listener.set_nonblocking(true)?;
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .thread_stack_size(THREAD_STACK_BYTES)
            .build()?;
        runtime.block_on(async {
            axum::serve(tokio::net::TcpListener::from_std(self.listener)?, router).await
        })
    }
}
