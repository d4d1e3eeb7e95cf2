//! What follows from declaring an operation in `lib.rs`: its binding, its JavaScript function with its types,
//! and the page's typed job.

macro_rules! operations {
    ($($(#[doc = $about:literal])+ $name:ident = $function:ident($input:ident) -> $output:ident;)*) => {
        $($crate::catalogue::operations!(@one $name $function $input $output $($about)+);)*
    };
    (@one $name:ident $function:ident bytes $layer:ident $($about:literal)+) => {
        impl $crate::analysis::operation::Readable for $layer {
            const NAME: &str = stringify!($name);

            fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
                $function(bytes, options)
            }
        }
        #[cfg(feature = "engine")]
        $crate::wasm::engine::bind!($name, bytes, $layer, $($about)+);
    };
    (@one $name:ident $function:ident $request:ident $report:ident $($about:literal)+) => {
        impl $crate::analysis::operation::Operation for $request {
            const NAME: &str = stringify!($name);
            type Report = $report;

            fn run(&self) -> Result<$report> {
                $function(self)
            }
        }
        #[cfg(feature = "engine")]
        $crate::wasm::engine::bind!($name, $request, $report, $($about)+);
    };
}
pub(crate) use operations;
